import { and, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { readEventPage } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import type { Onset } from "#app/features/findings/onset.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import { findings } from "#db/schema/findings.ts";
import { agreements } from "#db/schema/product.ts";
import { scans } from "#db/schema/scans.ts";
import { INCIDENT_KINDS } from "./effect.ts";
import { onsetOf, type Trail } from "./trace.ts";

const BATCH = 500;

/** Of Stripe's list of failed deliveries, for one batch. */
const MAX_PAGES = 10;

export const isUntraced = and(
  isNull(findings.onset),
  findings.confirmed,
  isNull(findings.resolvedAt),
  inArray(findings.kind, INCIDENT_KINDS),
);

/** The onsets of some of the findings that have none yet, by id. It stores nothing. */
export async function traceSome(inspector: Inspector): Promise<Map<string, Onset>> {
  const onsets = new Map((await readTrails(inspector)).map((one) => [one.id, onsetOf(one)]));
  const deliveries = await readDeliveries(inspector, [...onsets.values()]);

  for (const { event } of onsets.values()) {
    if (event) event.isUndelivered = deliveries.get(event.id);
  }
  return onsets;
}

const iso = (time: SQL): SQL =>
  sql`to_char((${time}) at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

async function readTrails(inspector: Inspector): Promise<(Trail & { id: string })[]> {
  const settle = (await catalogInForce(inspector)).drift.settle_seconds;

  // Under another catalogue, or by an earlier release, the same rows may have been judged otherwise.
  const adoptedAt = sql`(select adopted_at from ${catalogs} where in_force)`;
  const lastAgreed = sql`greatest(
    (select at from ${agreements}
      where account_id = finding.account_id and at between ${adoptedAt} and first_seen_at),
    (select max(earlier.resolved_at) from ${findings} as earlier
      where earlier.account_id = finding.account_id and earlier.kind = finding.kind
        and earlier.resolved_at between ${adoptedAt} and finding.first_seen_at),
    (select started_at - make_interval(secs => ${settle}) from ${scans}
      where status = 'complete' and product_rows > 0 and marks is not null
        and started_at >= ${adoptedAt} and finished_at < first_seen_at
      order by position desc limit 1))`;

  const version = (side: "before" | "after"): SQL => sql`
    left join ${entitlementVersions} as ${sql.identifier(side)}
      on ${sql.identifier(side)}.account_id = written ->> 'account'
      and ${sql.identifier(side)}.version = (written ->> ${side}::text)::int`;
  const changed = sql`array(
    select distinct part
    from ${eventAttempts} cross join jsonb_array_elements(accounts) as written
      ${version("before")} ${version("after")},
      lateral (values
        ('record', written -> 'before' <> written -> 'after'),
        ('status', before.status is distinct from after.status),
        ('plan', before.timeline #> '{0,plan}' is distinct from after.timeline #> '{0,plan}')
      ) as parts (part, differs)
    where event_id = event.id and differs
      and written ->> 'account' in (finding.account_id, event.customer_id))`;

  return inspector.db.execute<Trail & { id: string } & Record<string, unknown>>(sql`
    select id, kind, "values", ${iso(sql`first_seen_at`)} as "firstSeenAt",
      ${iso(lastAgreed)} as "agreedAt",
      (select coalesce(jsonb_agg(one order by at, position), '[]') from (
        select event.id, type, position, ${changed} as changed,
          ${iso(sql`coalesce(created_at, received_at)`)} as at,
          ${iso(sql`coalesce(processed_at, received_at)`)} as "heardAt"
        from ${links} join ${events} as event using (customer_id)
        where account_id = finding.account_id and event.status in ('processed', 'pending')
          and received_at between first_seen_at - interval '1 day' and first_seen_at + interval '1 minute'
      ) as one) as events,
      (select coalesce(jsonb_agg(distinct price), '[]')
        from ${links} join ${customers} as customer on customer.id = customer_id,
          jsonb_array_elements(facts -> 'subscriptions') as subscription,
          jsonb_path_query(subscription, '$.items[*].price.id') as price
        where links.account_id = finding.account_id and subscription ->> 'endedAt' is null
          and subscription ->> 'id' = any(subscription_ids)) as prices
    from (select * from ${findings} where ${isUntraced} limit ${BATCH}) as finding`);
}

/** By event, whether Stripe failed to deliver it elsewhere. An event is left out if that is unknown. */
async function readDeliveries(
  inspector: Inspector,
  onsets: Onset[],
): Promise<Map<string, boolean>> {
  const ids = onsets.flatMap(({ event }) => event?.id ?? []);
  if (ids.length === 0) return new Map();

  const asked = await inspector.db
    .select({ id: events.id, type: events.type, at: events.createdAt, sent: events.deliveries })
    .from(events)
    .where(isAnyOf(events.id, ids));
  const seconds = asked.flatMap(({ at }) => (at ? Math.floor(at.getTime() / SECOND) : []));
  if (seconds.length === 0) return new Map();

  const { failed, isWhole } = await listFailed(inspector, {
    types: distinct(onsets.flatMap(({ event }) => event?.type ?? [])),
    created: { gte: Math.min(...seconds), lte: Math.max(...seconds) },
  });

  // If it never reached us either, the endpoint that failed may be ours alone. Stripe does not list
  // a thin event under its own id.
  const isKnown = ({ id, type, sent }: (typeof asked)[number]): boolean =>
    failed.has(id) ? sent > 0 : isWhole && !type.startsWith("v1.");
  return new Map(asked.filter(isKnown).map(({ id }) => [id, failed.has(id)]));
}

async function listFailed(
  inspector: Inspector,
  filter: Parameters<typeof readEventPage>[1],
): Promise<{ failed: Set<string>; isWhole: boolean }> {
  const read = stripeReader(inspector, "recheck");
  const ids: string[] = [];
  let isWhole = false;

  try {
    for (let pages = 0; pages < MAX_PAGES && !isWhole; pages += 1) {
      const query = { ...filter, delivery_success: false, limit: 100, starting_after: ids.at(-1) };
      const page = await readEventPage(read, query);
      ids.push(...page.data.map(({ id }) => id));
      isWhole = !page.has_more;
    }
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
  }
  return { failed: new Set(ids), isWhole };
}
