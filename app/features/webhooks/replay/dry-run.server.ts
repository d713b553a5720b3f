import { sql } from "drizzle-orm";
import { SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { rehearseBatch } from "./batch.server.ts";
import { type CustomerResult, type DryRun, EVENTS_GONE } from "./replay.ts";
import { loadBatch, select } from "./selection.server.ts";
import type { Selection } from "./selection.ts";

/** A dry run stores nothing, so it answers within one request and says where to go on. */
const MAX_CUSTOMERS = 100;
const TIME_ALLOWED = 10 * SECOND;

const AT_ONCE = 4;

type Subject = { subject: string; event_ids: string[] };

/** What replaying the selection would do to each account. Reads Stripe, and writes nothing. */
export async function dryRunReplay(
  inspector: Inspector,
  selection: Selection,
  after = "",
): Promise<Outcome<DryRun>> {
  const selected = await select(inspector, selection);
  if (!selected.ok) return selected;
  const { subjects, ...size } = selected.value;

  const left = await inspector.db.execute<Subject>(sql`
    select * from (${subjects}) as subjects
    where subject > ${after} order by subject limit ${MAX_CUSTOMERS + 1}`);

  const deadline = performance.now() + TIME_ALLOWED;
  const results: CustomerResult[] = [];
  do {
    const turn = left.splice(0, AT_ONCE);
    results.push(...(await Promise.all(turn.map((one) => rehearse(inspector, one)))));
  } while (left.length > 0 && results.length < MAX_CUSTOMERS && performance.now() < deadline);

  const next = left.length > 0 ? (results.at(-1)?.customer ?? null) : null;
  return succeed({ ...size, results, next });
}

async function rehearse(inspector: Inspector, one: Subject): Promise<CustomerResult> {
  const batch = await loadBatch(inspector, one.event_ids);
  const result = batch ? await rehearseBatch(inspector, batch, "replay") : EVENTS_GONE;
  return { customer: one.subject, events: one.event_ids.length, ...result };
}
