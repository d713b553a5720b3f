import type { IsoTime } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";

/** What each kind of alert is headed with, and the page on which to deal with it. */
export const ALERT_KINDS = {
  payer_locked_out: {
    title: (count) => `${plural(count, "payer is", "payers are")} locked out`,
    path: "/drift?kind=paid_but_locked",
  },
  incident: { title: () => "An incident has begun", path: "/drift" },
  payment_not_applied: {
    title: (count) =>
      `${plural(count, "payment has", "payments have")} not restored a subscription`,
    path: "/drift?kind=paid_not_applied",
  },
  payer_not_recognised: {
    title: (count) =>
      `${plural(count, "subscription has", "subscriptions have")} an unknown price or status`,
    path: "/drift",
  },
  events_failing: { title: () => "Stripe events keep failing", path: "/events/failures" },
  webhooks_silent: { title: () => "Stripe's webhooks have gone silent", path: "/setup" },
  approval_waiting: {
    title: (count) => `${plural(count, "request waits", "requests wait")} for approval`,
    path: "/overrides?status=pending_approval",
  },
  expiry_locks_out: {
    title: (count) => `${plural(count, "payer")} will be locked out when an override expires`,
    path: "/overrides?status=expiring",
  },
  follow_stopped: { title: () => "Follow mode has stopped writing to the product", path: "/drift" },
  reads_running_out: {
    title: () => "Stripe's read allowance is running out",
    path: "/drift/scans",
  },
  weekly_digest: { title: () => "Your week in drift", path: "/drift/money" },
  test: { title: () => "Test alert", path: "/setup" },
} as const satisfies Record<string, { title(count: number): string; path: string }>;

export type AlertKind = keyof typeof ALERT_KINDS;

/** One thing that is wrong. */
export interface AlertCondition {
  /** The same for as long as the condition lasts. */
  subject: string;
  accountId: string | null;
  /** Stored, so it holds no customer's name or address and nothing that staff typed. */
  detail: string;
}

export const MAX_LISTED = 10;

/** Every new condition of one kind, as it waits to be sent. */
export interface Alert {
  kind: AlertKind;
  at: IsoTime;
  count: number;
  /** The first few. */
  troubles: Omit<AlertCondition, "subject">[];
  incident?: { id: string; headline: string; cause: string };
}

/** An alert as its reader gets it. */
export interface AlertMessage {
  kind: AlertKind;
  title: string;
  mode: string;
  url: string;
  count: number;
  incident: { id: string; summary: string } | null;
  items: { account: string | null; name: string | null; detail: string; url: string | null }[];
}
