import { randomUUID } from "node:crypto";
import { and, eq, gt, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import type { Onset } from "#app/features/findings/onset.ts";
import { DAY, earliest, later, SECOND } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { isAnyOf } from "#db/any-of.ts";
import { findings, incidents } from "#db/schema/findings.ts";
import { EFFECT_OF, type IncidentKind } from "./effect.ts";
import { type DatedFinding, type Grouping, groupFindings } from "./group.ts";
import { isUntraced, traceSome } from "./trace.server.ts";

/** A finding that has stood alone for this long is no longer the start of anything. */
const STAYS_CANDIDATE = 2 * DAY;

const LOCKED = "paid_but_locked";

/** The schedule picks up what a crash has left. */
const groupIncidents: Job<object> = defineJob({
  name: "group_incidents",
  payload: z.object({}),
  schedule: "* * * * *",

  async run(inspector) {
    const onsets = await traceSome(inspector);

    const isDone = await transact(inspector, async (tx) => {
      await tx.db.execute(sql`select pg_advisory_xact_lock(hashtext('inspector.incidents'))`);
      await storeOnsets(tx, onsets);

      let left = await tx.db.$count(findings, isUntraced);
      for (const grouping of groupFindings(await datedFindings(tx))) {
        left += await store(tx, grouping);
      }
      return left === 0;
    });
    if (!isDone) await groupSoon(inspector, SECOND / 4);
  },
});

const groupSoon = (inspector: Inspector, delayMs = 0): Promise<void> =>
  groupIncidents.enqueue(
    inspector,
    {},
    { key: "next", queue: "incidents", keepRunTime: true, delayMs },
  );

export const incidentsModule: Module = { jobs: [groupIncidents] };

/** After the commit, or every writer of findings would wait its turn for the job's one row. */
export const groupOpenedFindings: Listener<"onFindingsOpened"> = async (tx, opened) => {
  if (opened.some(({ kind }) => kind in EFFECT_OF)) tx.afterCommit(groupSoon);
};

/** Findings that a scan is writing wait for the next round, since waiting for them could deadlock. */
const unlocked = ({ db }: InTransaction, which: SQL | undefined): SQL =>
  inArray(
    findings.id,
    db
      .select({ id: findings.id })
      .from(findings)
      .where(which)
      .for("no key update", { skipLocked: true }),
  );

async function storeOnsets(tx: InTransaction, onsets: Map<string, Onset>): Promise<void> {
  if (onsets.size === 0) return;

  const byId = JSON.stringify(Object.fromEntries(onsets));
  await tx.db
    .update(findings)
    .set({ onset: sql`${byId}::jsonb -> ${findings.id}` })
    .where(unlocked(tx, and(isAnyOf(findings.id, [...onsets.keys()]), isUntraced)));
}

/** Only open ones, so that trouble which was fixed or put aside cannot swallow a new alert. */
function datedFindings({ db, now }: InTransaction): Promise<DatedFinding[]> {
  const { id, accountId, incidentId, firstSeenAt } = findings;
  // Of an incident's findings that are alike, one for each minute is enough to join it by.
  const likeness = sql`coalesce(incident_id, id), kind, left(onset ->> 'at', 16), onset ->> 'price',
    onset -> 'event' is null, onset #>> '{event,isUndelivered}'`;

  return db
    .selectDistinctOn([likeness], {
      id,
      accountId,
      incidentId,
      kind: sql<IncidentKind>`${findings.kind}`,
      onset: sql<DatedFinding["onset"]>`${findings.onset}`,
    })
    .from(findings)
    .where(
      and(
        sql`onset ->> 'at' is not null and resolved_at is null`,
        eq(findings.status, "open"),
        findings.confirmed,
        or(isNotNull(incidentId), gt(firstSeenAt, later(now(), -STAYS_CANDIDATE))),
      ),
    );
}

/** Returns how many of the findings could not be moved yet. */
async function store(tx: InTransaction, grouping: Grouping): Promise<number> {
  const ids = grouping.findings.map(({ id }) => id);
  const free = await tx.db
    .select({ id: findings.id })
    .from(findings)
    .where(unlocked(tx, and(isAnyOf(findings.id, ids), isNull(findings.resolvedAt))));
  if (free.length === 0) return ids.length;

  const id = grouping.incidentId ?? `inc_${randomUUID().replaceAll("-", "").slice(0, 16)}`;
  const since = new Date(earliest(grouping.findings.map(({ onset }) => onset.at)) ?? tx.now());
  // An incident that begins to lock payers out is worth a second alert.
  const isWorse =
    grouping.findings.some(({ kind }) => kind === LOCKED) &&
    (await tx.db.$count(findings, and(eq(findings.incidentId, id), eq(findings.kind, LOCKED)))) ===
      0;

  await tx.db
    .insert(incidents)
    .values({ id, since, openedAt: tx.now() })
    .onConflictDoUpdate({
      target: incidents.id,
      set: {
        since: sql`least(${incidents.since}, excluded.since)`,
        ...(isWorse && { announcedAt: null }),
      },
    });
  await tx.db
    .update(findings)
    .set({ incidentId: id })
    .where(
      isAnyOf(
        findings.id,
        free.map((one) => one.id),
      ),
    );
  return ids.length - free.length;
}
