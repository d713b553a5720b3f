import type { Billing } from "#scripts/simulator/simulator.ts";

export type Plan = "free" | "pro" | "team";

/** The account's row in the sample product's `users` table, apart from its id, name and e-mail. */
export interface ProductRow {
  stripeCustomerId: string | null;
  stripeSubscriptionId: string | null;
  plan: Plan;
  subscriptionStatus: string | null;
  seats: number | null;
  periodEnd: Date | null;
  /** What it falls back to when a subscription ends. */
  lifetimePlan: Plan | null;
  /** Why it has its plan for free, and until when. */
  compReason: string | null;
  compEnds: Date | null;
  /** How many rows it has in the `projects` table. */
  projects: number;
}

/** In the terms of `POST /api/v1/overrides`. Both times may lie in the past. */
export interface SampleOverride {
  plan?: Plan;
  feature?: string;
  limit?: number;
  block?: string;
  reason: string;
  ticket: string;
  startsAt: Date;
  expiresAt: Date;
}

/** What the inspector should say once everything about the sample has been applied. */
export interface Expectation {
  plan?: Plan;
  source?: "plan" | "external" | "trial" | "grace" | "override" | "default";
  /** The diagnosis for `feature`, or for the whole account if no feature is named. */
  cause?: string;
  feature?: string;
  /** Kinds of finding that a scan raises. It may raise others too. */
  findings?: string[];
}

export interface SampleAccount {
  id: string;
  name: string;
  email: string;
  /** Only named samples have this. */
  scenario?: { title: string; expect: Expectation };
  /** Null for an account that the product does not know. */
  productRow: (Omit<ProductRow, "plan"> & { plan: string }) | null;
  override?: SampleOverride;
  /** An answer that a gate in the product gave, as for `POST /api/v1/decisions`. */
  gateReport?: { feature: string; allowed: boolean; gate: string };
  /**
   * What happens in Stripe after the first import, and what becomes of its events. An event
   * `fails` when it arrives while its customer cannot be read.
   */
  later?: { act(billing: Billing): void; delivery: "delivered" | "dropped" | "fails" };
  /** Its last events reached us, and Stripe could not deliver them to the product. */
  missedByProduct?: true;
  /** After the first import, every read of this account's customer fails. */
  stripeUnreachable?: true;
}
