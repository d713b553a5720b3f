import { and, inArray, lte, or, sql } from "drizzle-orm";
import { z } from "zod";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import { slowed } from "#app/core/stripe/allowance.ts";
import { HOUR, later } from "#app/platform/lib/instants.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { customers } from "#db/schema/accounts.ts";
import { syncCustomer } from "./sync.server.ts";

const BATCH = 500;

/** A trial or grace runs out by the clock, so a late read could lock out someone who has paid. */
const ACCESS_IS_RUNNING_OUT = sql`${customers.facts} @? '$.subscriptions[*] ? (@.status == "trialing" || @.status == "past_due")'`;

const customerPayload = z.object({ customerId: z.string() });

const readNewCustomer = defineJob({
  name: "read_new_customer",
  payload: customerPayload,
  run: (inspector, { customerId }) =>
    syncCustomer(inspector, customerId, { cause: { kind: "link" }, purpose: "staff" }),
});

export const readCustomerSoon = (inspector: Inspector, customerId: string): Promise<void> =>
  readNewCustomer.enqueue(inspector, { customerId }, { key: customerId });

const recheckCustomer = defineJob({
  name: "recheck_customer",
  payload: customerPayload,
  priority: "background",
  run: (inspector, { customerId }) =>
    syncCustomer(inspector, customerId, {
      cause: { kind: "recheck" },
      purpose: "recheck",
      inFull: false,
    }),
});

/** Reads again the customers whose trial or period has ended with no news from Stripe. */
const queueRechecks = defineJob({
  name: "queue_rechecks",
  payload: z.object({}),
  schedule: "* * * * *",

  run: (inspector) =>
    transact(inspector, async (tx) => {
      // While reads are short, the others wait some hours for a webhook to make the read needless.
      const wait = slowed(HOUR, await readBudget(tx)) - HOUR;
      const hasWaited = lte(customers.recheckAt, later(tx.now(), -wait));

      const due = tx.db
        .select({ id: customers.id })
        .from(customers)
        .where(and(lte(customers.recheckAt, tx.now()), or(hasWaited, ACCESS_IS_RUNNING_OUT)))
        .orderBy(customers.recheckAt)
        .limit(BATCH)
        .for("no key update", { skipLocked: true });

      const taken = await tx.db
        .update(customers)
        .set({ recheckAt: null })
        .where(inArray(customers.id, due))
        .returning({ customerId: customers.id });

      // One at a time, so that a month's end cannot occupy every worker.
      for (const payload of taken) {
        await recheckCustomer.enqueue(tx, payload, { key: payload.customerId, queue: "rechecks" });
      }
    }),
});

export const recheckModule: Module = {
  jobs: [readNewCustomer, recheckCustomer, queueRechecks],
  onWorkerStart: (inspector) => queueRechecks.enqueue(inspector, {}, { key: "start" }),
};
