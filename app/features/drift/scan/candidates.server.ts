import { isDeepStrictEqual } from "node:util";
import { and, between, eq, sql } from "drizzle-orm";
import {
  type Checkout,
  sessionsToCheck,
  withCheckouts,
} from "#app/core/accounts/link/checkouts.ts";
import { checkReferences, REFERENCE_PATIENCE } from "#app/core/accounts/link/references.server.ts";
import { linkingKeys } from "#app/core/accounts/link/rules.ts";
import type { Customer } from "#app/core/accounts/relink.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers } from "#db/schema/accounts.ts";
import { sightings } from "#db/schema/scans.ts";
import { anonymousListing, type ListedCustomer, mergeListed } from "./listed-customer.ts";
import type { Scan } from "./step.ts";

const BATCH = 200;

export interface Candidate {
  id: string;
  listed: ListedCustomer;
  stored: Customer | undefined;
  /** Its sessions that are new, or whose references have a new answer. */
  checkouts: Checkout[];
}

/** Those on a page, and once every subscription is listed, those that only we know of too. */
export async function nextCandidates(inspector: Inspector, scan: Scan): Promise<Candidate[]> {
  const { db } = inspector;
  const after = scan.cursor ?? "";
  const ids = await db.execute<{ id: string }>(sql`
    (select distinct customer_id as id from ${sightings}
      where scan_id = ${scan.id} and customer_id > ${after} order by 1 limit ${BATCH})
    union
    (select id from ${customers}
      where ${scan.hasListedSubscriptions}::boolean and id > ${after} order by 1 limit ${BATCH})
    order by id limit ${BATCH}`);

  const [first, last] = [ids[0]?.id, ids.at(-1)?.id];
  if (!first || !last) return [];

  const [seen, known] = await Promise.all([
    db
      .select()
      .from(sightings)
      .where(and(eq(sightings.scanId, scan.id), between(sightings.customerId, first, last))),
    db
      .select()
      .from(customers)
      .where(
        isAnyOf(
          customers.id,
          ids.map(({ id }) => id),
        ),
      ),
  ]);
  const seenOf = groupBy(seen, ({ customerId }) => customerId);
  const storedOf = new Map(known.map((customer) => [customer.id, customer]));

  const catalog = await catalogInForce(inspector);
  const candidates = ids.map(({ id }) => {
    const seen = mergeListed(seenOf.get(id)?.map((row) => row.seen) ?? []);
    const stored = storedOf.get(id);
    const listed = stored?.erasedAt ? anonymousListing(seen, linkingKeys(catalog)) : seen;
    return { id, stored, listed, sessions: sessionsToCheck(stored, listed.checkouts) };
  });

  const sessions = candidates.flatMap((one) => one.sessions);
  const checked = await checkReferences(inspector, catalog, sessions, REFERENCE_PATIENCE);
  return candidates.map(({ sessions, ...candidate }) => {
    const own = checked.filter(({ id }) => sessions.some((session) => session.id === id));
    const known = candidate.stored?.checkouts ?? [];
    const isNews = !isDeepStrictEqual(withCheckouts(known, own), known);
    return { ...candidate, checkouts: isNews ? own : [] };
  });
}
