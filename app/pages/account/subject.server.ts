import { eq } from "drizzle-orm";
import { z } from "zod";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { orderIdsOf } from "#app/core/accounts/link/orders.ts";
import type { LinkSource } from "#app/core/accounts/linking.ts";
import { catalogOfVersion, type VersionedCatalog } from "#app/core/catalog/store.server.ts";
import { allOrders, ordersAmong } from "#app/core/entitlements/account-facts.server.ts";
import { type EntitlementVersion, versionAt } from "#app/core/entitlements/records.server.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { type IsoTime, instantInput, latest } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers, links } from "#db/schema/accounts.ts";

export const asOfQuery = z.object({ at: instantInput.optional() });

/** With those of its orders that count for this account. */
export interface LinkedCustomer extends Orders {
  id: string;
  linkedBy: LinkSource;
  /** Null until the first read. */
  facts: BillingFacts | null;
  /** How many of its orders count for another account, or for none. */
  elsewhere: number;
  readAt: IsoTime | null;
  stale: { since: IsoTime; reason: string | null } | null;
}

/** The account that a page is about, at the moment that it shows. */
export interface Subject {
  accountId: string;
  moment: Date;
  /** Undefined unless the page looks back. A time to come is taken as the present. */
  past: Date | undefined;
  /** Null if the moment is before the account's first record. */
  version: EntitlementVersion | null;
  /** The one that the version was resolved under. */
  catalog: VersionedCatalog;
  /** As they are now: Stripe's past states are not kept. */
  customers: LinkedCustomer[];
  /** Those of all its customers. */
  orders: Orders;
  /** Set if a customer is on a test clock, unless the page looks back. */
  clockTime: IsoTime | null;
}

export async function loadSubject(
  inspector: Inspector,
  id: string | undefined,
  at?: Date,
): Promise<Outcome<Subject>> {
  const found = await requireAccount(inspector, id ?? "");
  if (!found.ok) return found;
  const { accountId } = found.value;

  const now = inspector.now();
  const past = at && at < now ? at : undefined;
  const [version = null, linked] = await Promise.all([
    versionAt(inspector, accountId, past),
    linkedCustomers(inspector, accountId),
  ]);
  const catalog = await catalogOfVersion(inspector, version?.catalogVersion ?? 0);

  return succeed({
    accountId,
    moment: past ?? now,
    past,
    version,
    catalog,
    customers: linked,
    orders: allOrders(linked),
    clockTime: past ? null : latest(linked.map(({ facts }) => facts?.clockTime ?? null)),
  });
}

async function linkedCustomers({ db }: Inspector, accountId: string): Promise<LinkedCustomer[]> {
  const rows = await db
    .select({ link: links, customer: customers })
    .from(links)
    .innerJoin(customers, eq(customers.id, links.customerId))
    .where(eq(links.accountId, accountId))
    .orderBy(customers.id);

  return rows.map(
    ({ link, customer: { id, facts, purchases, readAt, staleSince, staleReason } }) => ({
      id,
      linkedBy: link.source,
      facts,
      ...ordersAmong({ facts, purchases }, link.boundIds),
      elsewhere: orderIdsOf({ facts, purchases }).filter((one) => !link.boundIds.includes(one))
        .length,
      readAt: readAt?.toISOString() ?? null,
      stale: staleSince && { since: staleSince.toISOString(), reason: staleReason },
    }),
  );
}
