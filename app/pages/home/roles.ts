import type { StaffRole } from "#app/platform/staff/permissions.ts";

export type Count =
  "leaks" | "failedEvents" | "approvals" | "expiring" | "unlinked" | "unconfirmed";

interface Work {
  description: string;
  /** Beside "Payers locked out", which everybody sees. */
  counts: Count[];
  /** Support starts from the customers who may write in, and the others from what is wrong. */
  startsFrom: "payers" | "findings";
}

export const WORK: Record<StaffRole, Work> = {
  support: {
    description: "Customers who may write in, and unlocks that need you.",
    counts: ["unlinked", "expiring", "approvals"],
    startsFrom: "payers",
  },
  engineer: {
    description: "What is broken between Stripe and your app.",
    counts: ["failedEvents", "leaks", "unconfirmed"],
    startsFrom: "findings",
  },
  admin: {
    description: "What waits for your decision, and what is at stake.",
    counts: ["approvals", "leaks", "failedEvents"],
    startsFrom: "findings",
  },
  viewer: {
    description: "How things stand.",
    counts: ["leaks", "failedEvents", "approvals"],
    startsFrom: "findings",
  },
};

export const ENDING_SOON_DAYS = 7;
