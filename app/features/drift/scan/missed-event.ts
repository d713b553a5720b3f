import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";
import type { BillingFacts, Purchase } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { stakeIn } from "#app/features/findings/stake.ts";
import { type IsoTime, latest } from "#app/platform/lib/instants.ts";

export interface ObservedAccess {
  plan: string | null;
  source: string | null;
  status: string | null;
  until: IsoTime | null;
}

/** The last change that Stripe's objects put a time on. Many changes leave none. */
export const lastDatedChange = (
  { subscriptions }: BillingFacts,
  purchases: Purchase[],
): IsoTime | null =>
  latest([
    ...subscriptions.flatMap(({ createdAt, endedAt, invoices: [invoice] }) => [
      createdAt,
      endedAt,
      invoice?.createdAt ?? null,
      invoice?.paidAt ?? null,
    ]),
    ...purchases.flatMap(({ createdAt, paidAt }) => [createdAt, paidAt]),
  ]);

export function missedEvent(
  catalog: Catalog,
  accountId: string,
  facts: { before: BillingFacts | null; after: BillingFacts },
  record: { before: ObservedAccess | null; after: ObservedAccess },
): Observation {
  const describe = ({ plan, status }: ObservedAccess): string =>
    `${findPlan(catalog, plan)?.name ?? "no plan"}${status ? ` (${status})` : ""}`;
  const [had, has] = [record.before ? describe(record.before) : "nothing", describe(record.after)];

  const atStake = [facts.after, facts.before]
    .map((one) => one?.subscriptions.filter((subscription) => !hasEnded(subscription)) ?? [])
    .find((live) => live.length > 0);

  return {
    accountId,
    kind: "missed_event",
    subject: facts.after.customer.id,
    summary:
      had === has
        ? `Our record of ${has} had missed a change in Stripe. It is now up to date.`
        : `Our record had ${had} where Stripe had ${has}. It is now up to date.`,
    values: {
      stripe: { ...record.after },
      record: record.before ? { ...record.before } : { plan: null },
    },
    stake: stakeIn("at_risk", { subscriptions: atStake }),
  };
}
