import { knownOwners } from "#app/core/accounts/owners.server.ts";
import type { Listing } from "#app/core/stripe/list-page.server.ts";
import type { ListedPage } from "#app/core/stripe/listed-object.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { sightings } from "#db/schema/scans.ts";
import { wholeRows } from "#db/upsert.ts";
import { lastImportedRead } from "./history.server.ts";
import { retryBriefly } from "./retry.server.ts";
import { movedOn, type Progress, type Scan } from "./step.ts";

/** Reads the next page of the list that the scan has reached, and keeps what it shows. */
export async function listNextPage(
  inspector: Inspector,
  scan: Scan,
  list: Listing,
): Promise<Progress> {
  const { phase, cursor: after } = scan;
  const { marks, startedAt } = (await lastImportedRead(inspector)) ?? {};
  const mark = marks?.[phase];
  const last = mark && startedAt ? { mark, startedAt } : null;

  const page = await retryBriefly(() => list(inspector, { after, last }));
  const rows = (await withGuests(inspector, page)).map((one) => ({ ...one, scanId: scan.id }));
  if (rows.length > 0) {
    await inspector.db.insert(sightings).select(wholeRows(sightings, rows)).onConflictDoNothing();
  }

  return {
    ...(page.next ? { cursor: page.next } : movedOn(scan)),
    ...(page.mark && { marks: { ...scan.marks, [phase]: page.mark } }),
    subscriptions:
      scan.subscriptions + rows.filter(({ seen }) => seen.type === "subscription").length,
    ...(phase === "subscriptions" && { hasListedSubscriptions: page.next === null }),
  };
}

/**
 * Files the reversal of a guest's charge under the guest who holds it. With no such guest it is
 * dropped: a sale that is new to us shows its own refund or dispute.
 */
async function withGuests(
  inspector: Inspector,
  page: ListedPage,
): Promise<ListedPage["sightings"]> {
  const unowned = page.sightings.filter(
    ({ customerId, seen }) => "chargeId" in seen && seen.chargeId === customerId,
  );
  const owners = await knownOwners(
    inspector,
    unowned.map(({ customerId }) => customerId),
  );

  return page.sightings.flatMap((one) => {
    const customerId = unowned.includes(one) ? owners.get(one.customerId) : one.customerId;
    return customerId ? { ...one, customerId } : [];
  });
}
