import { isDeepStrictEqual } from "node:util";
import { and, eq, gte, inArray, or, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import type { StoredReads } from "#app/core/accounts/customer-reads.server.ts";
import { isSold, linkRules } from "#app/core/accounts/link/rules.ts";
import { linkingOf } from "#app/core/accounts/linking.ts";
import type { Customer } from "#app/core/accounts/relink.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Period } from "#app/core/entitlements/entitlement.ts";
import { type EntitlementWrite, isNewVersion } from "#app/core/entitlements/writer.server.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { raiseFindings, resolveFindings } from "#app/features/findings/lifecycle.server.ts";
import { later, SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
import { events } from "#db/schema/events.ts";
import { findings } from "#db/schema/findings.ts";
import { isFree } from "../stripe/paying.ts";
import { lastDatedChange, missedEvent, type ObservedAccess } from "./missed-event.ts";

/** Raises `missed_event` for each record that these reads changed. Returns how many they changed. */
export async function reportMissedEvents(
  tx: InTransaction,
  before: Customer[],
  stored: StoredReads,
): Promise<number> {
  const catalog = await catalogInForce(tx);
  const rules = linkRules(catalog);
  const settleMs = catalog.drift.settle_seconds * SECOND;
  const settledBy = later(tx.now(), -settleMs).toISOString();

  const formerOf = new Map(before.map((customer) => [customer.id, customer]));
  const changed = stored.writes.filter(isNewVersion);
  const writeOf = new Map(changed.map((write) => [write.accountId, write]));
  const statusBefore = await formerStatuses(tx, changed);
  const inFlight = await customersWithEvents(
    tx,
    [...formerOf.keys()],
    eq(events.status, "pending"),
  );

  const missed: Observation[] = [];
  let mended = 0;
  for (const customer of stored.customers) {
    const { id, facts, purchases } = customer;
    const former = formerOf.get(id);
    if (!facts || isUnchanged(former, customer)) continue;

    for (const { accountId, source, boundIds } of linkingOf(customer, rules).links) {
      const write = writeOf.get(accountId);
      const own = facts.subscriptions.filter((one) => boundIds.includes(one.id));
      const hasBought = purchases.some((one) => boundIds.includes(one.id) && isSold(rules, one));
      const isSubscribed = own.some((one) => source !== "none" || !isFree(one));
      if (!write || !(hasBought || isSubscribed)) continue;
      mended += 1;
      if (inFlight.has(id)) continue;

      const observation = missedEvent(
        catalog,
        accountId,
        { before: former?.facts ?? null, after: facts },
        {
          before: write.before && observe(write.before, statusBefore.get(accountId) ?? null),
          after: observe(write.after, write.record.status),
        },
      );
      if (settleMs > 0 && (lastDatedChange(facts, purchases) ?? "") > settledBy) {
        const payload = { observation, seenAt: tx.now().toISOString() };
        await confirmMissedEvent.enqueue(tx, payload, { delayMs: settleMs });
      } else {
        missed.push(observation);
      }
    }
  }

  await keepAsResolved(tx, missed);
  return mended;
}

/** A change so young that its event may be on its way is fixed at once, and judged later. */
export const confirmMissedEvent = defineJob({
  name: "confirm_missed_event",
  payload: z.object({ observation: z.custom<Observation>(), seenAt: z.iso.datetime() }),
  priority: "background",

  async run(inspector, { observation, seenAt }) {
    const hasArrived = and(eq(events.origin, "webhook"), gte(events.receivedAt, new Date(seenAt)));
    const heardFrom = await customersWithEvents(inspector, [observation.subject], hasArrived);
    if (heardFrom.size === 0) await transact(inspector, (tx) => keepAsResolved(tx, [observation]));
  },
});

const isUnchanged = (before: Customer | undefined, after: Customer): boolean =>
  isDeepStrictEqual(
    [before?.facts, before?.checkouts, before?.purchases],
    [after.facts, after.checkouts, after.purchases],
  );

const observe = ({ plan, source, until }: Period, status: string | null): ObservedAccess => ({
  plan,
  source,
  status,
  until,
});

async function formerStatuses(
  { db }: Inspector,
  writes: EntitlementWrite[],
): Promise<Map<string, string | null>> {
  const { accountId, version, status } = entitlementVersions;
  const isFormer = writes.map((write) =>
    and(eq(accountId, write.accountId), eq(version, write.versionBefore)),
  );
  const rows = await db
    .select({ accountId, status })
    .from(entitlementVersions)
    .where(or(sql`false`, ...isFormer));
  return new Map(rows.map((row) => [row.accountId, row.status]));
}

async function customersWithEvents(
  { db }: Inspector,
  customerIds: string[],
  condition: SQL | undefined,
): Promise<Set<string | null>> {
  const rows = await db
    .selectDistinct({ id: events.customerId })
    .from(events)
    .where(and(inArray(events.customerId, customerIds), condition));
  return new Set(rows.map(({ id }) => id));
}

async function keepAsResolved(tx: InTransaction, missed: Observation[]): Promise<void> {
  const ids = (await raiseFindings(tx, missed)).map(({ id }) => id);
  if (ids.length > 0) await resolveFindings(tx, inArray(findings.id, ids));
}
