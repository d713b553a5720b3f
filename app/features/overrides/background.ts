// What an approver should know of an account before giving it something for nothing.
import { z } from "zod";
import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import { DENIAL_REASONS, periodAt, SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { type AccountFacts, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { isPayment, paymentOf } from "#app/core/stripe/payment.ts";
import { descending, groupBy } from "#app/platform/lib/groups.ts";
import { overrideView } from "./override.ts";

const money = z.object({ amount: z.int().describe("In minor units"), currency: z.string() });

const billingView = z.object({
  plan: z.string().nullable().describe("The name of the plan that it has without any override"),
  source: z.enum(SOURCE_KINDS).nullable(),
  status: z.string().nullable().describe("Stripe's status of the leading subscription"),
  problem: z.string().nullable().describe("Why something that was bought gives nothing"),
  owed: z.array(money).describe("Left to pay on the bills that we hold, in each currency"),
  lastPayment: money
    .extend({ paidAt: z.iso.datetime().nullable(), isReversed: z.boolean() })
    .nullable(),
});

export const backgroundView = z.object({
  billing: billingView,
  stale: z.boolean().describe("The last read of Stripe failed"),
  unlocks: z.int().describe("Earlier unlocks that took effect. An extension is not a further one."),
  unlockedHours: z.number().describe("How long those have been in force so far"),
  earlier: z.array(overrideView).describe("The account's latest other overrides and requests"),
});

export type Background = z.output<typeof backgroundView>;

export function billingOf(catalog: Catalog, facts: AccountFacts, now: Date): Background["billing"] {
  const { timeline, sources, status } = resolve(catalog, { ...facts, overrides: [] }, now);
  const { plan, source } = periodAt(timeline, now);

  const { lapses } = sourcesAt(sources, now.toISOString());
  const [lapse] = DENIAL_REASONS.flatMap((reason) => lapses.filter((one) => one.reason === reason));

  const bills = [...facts.subscriptions.flatMap(({ invoices }) => invoices), ...facts.purchases];
  const debts = bills
    .map((bill) => ({ amount: paymentOf(bill, now).owed, currency: bill.currency ?? "" }))
    .filter(({ amount }) => amount > 0);
  const [paid] = bills
    .filter(isPayment)
    .sort(descending((one) => one.paidAt ?? one.createdAt ?? ""));

  return {
    plan: findPlan(catalog, plan)?.name ?? null,
    source,
    status,
    problem: lapse ? describeReason(lapse.reason, lapse.detail).description : null,
    owed: [...groupBy(debts, ({ currency }) => currency)].map(([currency, same]) => ({
      amount: same.reduce((sum, { amount }) => sum + amount, 0),
      currency,
    })),
    lastPayment: paid
      ? {
          amount: paid.total,
          currency: paid.currency ?? "",
          paidAt: paid.paidAt,
          isReversed: ["refunded", "disputed", "returned"].includes(paymentOf(paid, now).state),
        }
      : null,
  };
}
