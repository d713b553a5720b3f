import { and, desc, eq, inArray, like, or, sql } from "drizzle-orm";
import { checkReferences } from "#app/core/accounts/link/references.server.ts";
import { previewReads } from "#app/core/accounts/preview.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { sessionIn } from "#app/core/stripe/objects/checkout.ts";
import { newestFirst } from "#app/core/stripe/read-customer.server.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { type AccessChange, describeChange } from "./access-change.ts";
import { snapshotIn } from "./snapshot.ts";

interface FailedEvent {
  payload: string | null;
  known: BillingFacts | null;
}

/**
 * By customer, the change in access that its failed events imply. While Stripe cannot be read,
 * their payloads are the only word on who is locked out. It is shown, and never acted on.
 */
export async function expectedChanges(
  inspector: Inspector,
  customerIds: string[],
): Promise<Map<string, AccessChange>> {
  const { customerId, objectId, payload } = events;
  const newestOfEachObject = await inspector.db
    .selectDistinctOn([customerId, objectId], {
      customerId: sql<string>`${customerId}`,
      objectId,
      payload,
      known: customers.facts,
    })
    .from(events)
    .innerJoin(customers, eq(customers.id, customerId))
    .where(
      and(
        inArray(customerId, customerIds),
        eq(events.status, "failed"),
        or(like(events.type, "customer.%"), like(events.type, "checkout.session.%")),
      ),
    )
    .orderBy(customerId, objectId, desc(events.createdAt), desc(events.position));

  const byCustomer = groupBy(newestOfEachObject, (event) => event.customerId);
  const catalog = await catalogInForce(inspector);
  const sessions = newestOfEachObject.flatMap((event) => sessionIn(event.payload) ?? []);
  const checked = await checkReferences(inspector, catalog, sessions);

  const guesses = [...byCustomer].flatMap(([id, failed]) => {
    const facts = guessAt(id, failed);
    const checkouts = checked.filter((one) => failed.some(({ objectId }) => objectId === one.id));
    return facts ? { facts, checkouts } : [];
  });
  const previews = await previewReads(inspector, guesses);

  return new Map(
    previews.flatMap((preview) =>
      preview.facts.subscriptions.map((one) => [one.customerId, describeChange(catalog, preview)]),
    ),
  );
}

/** The stored facts, overlaid with what the events carry. Null if none carries a subscription. */
function guessAt(id: string, failed: FailedEvent[]): BillingFacts | null {
  const snapshots = failed.flatMap(({ payload }) => (payload ? snapshotIn(payload) : []));
  const sent = snapshots.flatMap(({ subscription }) => subscription ?? []);
  if (sent.length === 0) return null;

  const known = failed[0]?.known;
  const stored = known?.subscriptions ?? [];
  const subscriptions = newestFirst([
    ...sent.map((one) => ({
      ...one,
      invoices: stored.find((old) => old.id === one.id)?.invoices ?? [],
    })),
    ...stored.filter((old) => !sent.some((one) => one.id === old.id)),
  ]);
  const unseen = { id, state: "present" as const, name: null, email: null, metadata: {} };
  const customer = snapshots.find((one) => one.customer)?.customer ?? known?.customer ?? unseen;

  return { customer, subscriptions };
}
