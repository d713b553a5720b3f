import { hash } from "node:crypto";
import type { CustomerFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { mailboxOf } from "#app/platform/lib/addresses.ts";
import type { trialMarks } from "#db/schema/findings.ts";

export type TrialMark = typeof trialMarks.$inferInsert;

/** The marks by which a later trial is known to be by the same person; none if it had no trial. */
export function marksOf(customer: CustomerFacts, subscription: SubscriptionFacts): TrialMark[] {
  const { id: subscriptionId, trialStart, status, cardFingerprint } = subscription;
  if (!trialStart) return [];

  const traits: [TrialMark["sharedBy"], string | null][] = [
    ["customer", customer.id],
    ["e-mail address", customer.email && mailboxOf(customer.email)],
    ["card", cardFingerprint],
  ];
  const trial = {
    subscriptionId,
    customerId: customer.id,
    startedAt: new Date(trialStart),
    wasRunning: status === "trialing",
  };
  return traits.flatMap(([sharedBy, trait]) =>
    trait
      ? [{ ...trial, sharedBy, mark: hash("sha256", `${sharedBy}:${trait}`, "base64url") }]
      : [],
  );
}
