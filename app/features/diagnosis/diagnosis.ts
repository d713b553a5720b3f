import { z } from "zod";

export const CAUSES = {
  has_access: "Has access",
  granted_elsewhere: "Access from outside Stripe",
  unconfirmed_access: "Stripe does not explain their access",
  product_out_of_date: "Your app is out of date",
  gate_disagrees: "A gate in your app disagrees",
  event_failed: "A webhook failed",
  event_missed: "A webhook was missed",
  paid_under_other_customer: "Paid under another customer",
  link_conflict: "Two accounts claim the payment",
  missing_customer: "Their customer is not in Stripe",
  unmapped_price: "Price not in the catalogue",
  payment_pending: "Payment pending",
  payment_failed: "Payment failed",
  invoice_overdue: "Invoice overdue",
  paid_not_applied: "Paid, but not applied",
  double_billed: "Billed twice",
  unexplained_payment: "A payment that gives no plan",
  starts_later: "Starts later",
  grant_ended: "Access from outside Stripe ended",
  trial_ended: "Trial ended",
  canceled: "Subscription ended",
  paused: "Subscription paused",
  refunded: "Refunded",
  disputed: "Payment disputed",
  blocked: "Blocked by staff",
  override_expired: "Temporary unlock expired",
  not_in_plan: "Not in the plan",
  limit_reached: "Limit reached",
  never_paid: "Never paid",
  stripe_unreachable: "Stripe could not be read",
} as const;

export type DiagnosedCause = keyof typeof CAUSES;

/** The fix, in a form that a button or a script can carry out. */
const actionSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("sync"), customers: z.array(z.string()) }),
  z.object({ type: z.literal("link"), customer: z.string() }),
  z.object({ type: z.literal("open_account"), account: z.string() }),
  z.object({ type: z.enum(["repair", "grant", "review_overrides"]) }),
]);

export const diagnosisSchema = z.object({
  account: z.string(),
  feature: z.string().nullable(),
  cause: z.enum(Object.keys(CAUSES) as DiagnosedCause[]),
  title: z.string().describe("A headline, which may be more exact than the cause"),
  tone: z
    .enum(["success", "info", "warning", "danger"])
    .describe("`success` only if nothing is wrong; `danger` if the fault is yours"),
  unlocked: z
    .boolean()
    .describe("Stripe, our record and the product were all seen to give what was asked for"),
  summary: z.string(),
  evidence: z.array(z.string()),
  fix: z.string(),
  action: actionSchema.nullable(),
  reply: z.string().describe("For the customer: no internal note, and nothing about anyone else"),
  unchecked: z.array(z.string()).describe("What could not be read in time, and why"),
});

export type Diagnosis = z.output<typeof diagnosisSchema>;
