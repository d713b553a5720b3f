// Checks of what this installation has seen so far.

import { and, eq, isNull, sql } from "drizzle-orm";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import {
  adviceFor,
  describeBasis,
  describeSlowdown,
  describeUsage,
  headlineOf,
} from "#app/core/stripe/allowance-words.ts";
import { deliveryHealth } from "#app/features/webhooks/health.server.ts";
import { REJECTIONS } from "#app/features/webhooks/rejection.ts";
import type { RejectionCount } from "#app/features/webhooks/rejections.server.ts";
import { type Delivery, lastDelivery } from "#app/features/webhooks/silence.server.ts";
import { countEvents } from "#app/features/webhooks/summary.server.ts";
import { DAY, formatDay, later } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { findings } from "#db/schema/findings.ts";
import { fault, ok, type Result, skipped, someOf, warning } from "./check.ts";
import type { SoldPrice } from "./prices.ts";

export async function checkReads(inspector: Inspector): Promise<Result[]> {
  const reads = await readBudget(inspector);
  const figures = [describeUsage(reads), describeBasis(reads)];
  if (reads.level === "ok") return [ok(figures.join("\n"))];

  const lines = [`${headlineOf(reads)}. ${describeSlowdown(reads)}`, ...figures];
  return [warning(lines.join("\n"), adviceFor(reads))];
}

export async function checkDeliveries(inspector: Inspector): Promise<Result[]> {
  const [last, { rejections, silence }, failed] = await Promise.all([
    lastDelivery(inspector),
    deliveryHealth(inspector),
    countEvents(inspector, "failed"),
  ]);
  const isDelivering = last !== undefined && last.receivedAt > later(inspector.now(), -DAY);
  const results = [
    judgeLastDelivery(inspector, last),
    ...rejections.map((rejection) => judgeRejection(rejection, isDelivering)),
  ];

  if (silence) {
    const detail = `Stripe has made ${plural(silence.missed, "event")} since ${formatDay(silence.since)} and delivered none.`;
    results.push(fault(detail, "Check the endpoint's address, and its failures in Stripe."));
  }
  if (failed > 0) {
    const fix = "The Webhooks page groups them by cause. Mend that, then replay them.";
    results.push(warning(`${plural(failed, "event has", "events have")} failed.`, fix));
  }
  return results;
}

function judgeLastDelivery({ mode, settings }: Inspector, last: Delivery | undefined): Result {
  if (!last) return skipped("No webhook has been delivered yet.");

  const keyHasNoMode = !settings.STRIPE_SECRET_KEY;
  if (keyHasNoMode || last.livemode === null || last.livemode === (mode === "live")) {
    return ok(`The last webhook was delivered on ${formatDay(last.receivedAt)}.`);
  }

  return fault(
    `The last webhook was from ${last.livemode ? "live" : "test"} mode, and the key is for ${mode} mode.`,
    "Take the key and the endpoint from one mode, and give each mode a database of its own.",
  );
}

/** Anyone can send a bad request, so it is a fault only while nothing good gets through. */
function judgeRejection({ cause, count }: RejectionCount, isDelivering: boolean): Result {
  const { message, advice } = REJECTIONS[cause];
  const detail = `${plural(count, "delivery was", "deliveries were")} rejected in the last day. ${message}`;
  return (isDelivering || cause === "no_signature" ? warning : fault)(detail, advice);
}

/** Unlike the list of prices on sale, this knows of archived prices that still have payers. */
export async function checkUnmappedPayers({ db }: Inspector): Promise<Result[]> {
  const found = await db
    .selectDistinct({ price: sql<string>`${findings.values} -> 'stripe' ->> 'price'` })
    .from(findings)
    .where(and(eq(findings.kind, "unmapped_price"), isNull(findings.resolvedAt)));
  if (found.length === 0) return [];

  const detail = `Customers subscribe to ${someOf(found.map(({ price }) => price))}, which the catalogue in force lacks.`;
  return [fault(detail, "List each under `stripe` in a plan or add-on, and restart.")];
}

const MAX_SOLD_PRICES = 500;

/** The most sold first. A line with a period of its own grants by that, and is left out. */
export function pricesSoldOnce({ db }: Inspector): Promise<SoldPrice[]> {
  return db.execute<SoldPrice & Record<string, unknown>>(sql`
    select price ->> 'id' as id, max(price ->> 'product') as product,
      max(price ->> 'lookupKey') as "lookupKey", count(*)::int as sales
    from ${customers}, jsonb_path_query(purchases, '$[*] ? (@.status == "paid").lines[*]
      ? (exists(@.price.id) && @.amount > 0 && !(@.periodStart < @.periodEnd)).price') as price
    group by 1 order by sales desc, 1 limit ${MAX_SOLD_PRICES}`);
}
