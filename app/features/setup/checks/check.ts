import { andList } from "#app/platform/lib/text.ts";

/** In the order in which they are checked and shown. */
export const AREAS = {
  settings: "Settings",
  database: "Database",
  catalog: "Catalogue",
  key: "Stripe key",
  reads: "Stripe reads",
  endpoint: "Webhook endpoint",
  deliveries: "Deliveries",
  prices: "Prices",
  product: "Product database",
  agreement: "Agreement with Stripe",
  outgoing: "Alerts and outgoing webhook",
} as const;

export type Area = keyof typeof AREAS;

export interface Result {
  /** A fault gives wrong answers or none. A warning makes the inspector less useful. */
  status: "ok" | "warning" | "fault" | "skipped";
  detail: string;
  fix: string | null;
}

export type Check = Result & { area: Area };

export const ok = (detail: string): Result => ({ status: "ok", detail, fix: null });

export const skipped = (detail: string): Result => ({ status: "skipped", detail, fix: null });

export const warning = (detail: string, fix: string): Result => ({
  status: "warning",
  detail,
  fix,
});

export const fault = (detail: string, fix: string): Result => ({ status: "fault", detail, fix });

/** "a, b and 3 more" */
export function someOf(items: string[], most = 8): string {
  const more = items.length > most ? [`${items.length - most} more`] : [];
  return andList([...items.slice(0, most), ...more]);
}

export const countOf = (checks: Check[], status: Result["status"]): number =>
  checks.filter((check) => check.status === status).length;
