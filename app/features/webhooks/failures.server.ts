import { and, count, countDistinct, desc, eq, isNotNull, min, sql } from "drizzle-orm";
import { z } from "zod";
import { descending } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { accessChange } from "./access-change.ts";
import { FAILURE_CAUSES, type FailureCause, failureCause } from "./event.ts";
import { expectedChanges } from "./expected-access.server.ts";
import { MAX_COUNTED } from "./summary.server.ts";

const CUSTOMERS_SHOWN = 25;

const waitingCustomer = z.object({
  customer: z.string(),
  account: z.string().nullable(),
  name: z.string().nullable(),
  events: z.int(),
  since: z.date().nullable(),
  expected: accessChange
    .nullable()
    .describe("What its newest failed subscription event implies, without reading Stripe"),
});

export const failureGroup = z.object({
  cause: failureCause,
  label: z.string(),
  needsPerson: z.boolean().describe("Retries alone will not mend it"),
  reason: z.string().nullable().describe("That of the newest event"),
  events: z.int(),
  customers: z.int(),
  gaveUp: z.int().describe("Events that are no longer retried"),
  since: z.date().nullable(),
  nextRetryAt: z.date().nullable(),
  affected: z.array(waitingCustomer).describe(`The ${CUSTOMERS_SHOWN} who have waited longest`),
});

export type FailureGroup = z.output<typeof failureGroup>;
export type WaitingCustomer = z.output<typeof waitingCustomer>;

function newestFailures({ db }: Inspector) {
  const { failure, reason, customerId, receivedAt, nextRetryAt } = events;
  return db
    .select({ failure, reason, customerId, receivedAt, nextRetryAt })
    .from(events)
    .where(eq(events.status, "failed"))
    .orderBy(desc(events.receivedAt))
    .limit(MAX_COUNTED)
    .as("failed");
}

/** Failed events by cause, each with the customers whose record is behind Stripe because of it. */
export async function failuresByCause(inspector: Inspector): Promise<FailureGroup[]> {
  const failed = newestFailures(inspector);
  const groups = await inspector.db
    .select({
      cause: sql<FailureCause>`${failed.failure}`,
      reason: sql<string>`(array_agg(${failed.reason} order by ${failed.receivedAt} desc))[1]`,
      events: count(),
      customers: countDistinct(failed.customerId),
      gaveUp: sql<number>`count(*) filter (where ${failed.nextRetryAt} is null)::int`,
      since: min(failed.receivedAt),
      nextRetryAt: min(failed.nextRetryAt),
    })
    .from(failed)
    .groupBy(failed.failure)
    .orderBy(desc(count()), failed.failure);

  return Promise.all(
    groups.map(async (group) => ({
      ...group,
      label: FAILURE_CAUSES[group.cause].label,
      needsPerson: !FAILURE_CAUSES[group.cause].isTransient,
      affected: await waitingCustomers(inspector, group.cause),
    })),
  );
}

async function waitingCustomers(
  inspector: Inspector,
  cause: FailureCause,
): Promise<WaitingCustomer[]> {
  const failed = newestFailures(inspector);
  const longest = inspector.db
    .select({
      customerId: failed.customerId,
      events: count().as("events"),
      since: min(failed.receivedAt).as("since"),
    })
    .from(failed)
    .where(and(eq(failed.failure, cause), isNotNull(failed.customerId)))
    .groupBy(failed.customerId)
    .orderBy(min(failed.receivedAt), failed.customerId)
    .limit(CUSTOMERS_SHOWN)
    .as("longest");

  // Joined last, so that an outage of thousands costs no more lookups than are shown.
  const waiting = await inspector.db
    .select({
      customer: customers.id,
      account: customers.accountId,
      name: accounts.name,
      events: longest.events,
      since: longest.since,
    })
    .from(longest)
    .innerJoin(customers, eq(customers.id, longest.customerId))
    .leftJoin(accounts, eq(accounts.id, customers.accountId))
    .orderBy(longest.since, customers.id);

  const expected = await expectedChanges(
    inspector,
    waiting.map(({ customer }) => customer),
  );
  return waiting
    .map((one) => ({ ...one, expected: expected.get(one.customer) ?? null }))
    .sort(descending((one) => Number(one.expected?.changed ?? false)));
}
