import { eq } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { ABOUT_TO_BE_WRITTEN } from "#app/features/drift/repair/outcomes.server.ts";
import { writeMode } from "#app/features/drift/repair/write-mode.ts";
import { allTheWay, type Carried, type Reached } from "#app/features/reach/carry.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
import { overrideOutcomes } from "#db/schema/product.ts";
import type { Override } from "./override.ts";
import { fitsInRow } from "./reach.ts";
import { findRows, readOverride, sameBatchAs } from "./rows.server.ts";
import { statusOf } from "./status.ts";

interface Options {
  /** What was done, for the audit entry of the write: "granted", "revoked". */
  verb: string;
  accepted?: string[];
  /** The change is to every override of the bulk grant. */
  wholeBatch?: boolean;
}

type Changed = Pick<Override, "id" | "account" | "effect" | "status" | "approvedAt">;

/** The row has it now, or may have had it until now. */
export const concernsRow = ({ effect, status, approvedAt }: Changed): boolean =>
  fitsInRow(effect) && (status === "active" || (status === "revoked" && approvedAt !== null));

/** Changes an override, and then the product's row. Returns the override with its new `reach`. */
export async function overrideAllTheWay(
  inspector: Inspector,
  actor: Actor,
  { verb, accepted, wholeBatch }: Options,
  act: (inspector: Inspector) => Promise<Outcome<Override>>,
): Promise<Outcome<Carried<Override>>> {
  async function reachedBy({ id }: Override): Promise<Reached> {
    const rows = await findRows(inspector, wholeBatch ? sameBatchAs(id) : eq(overrides.id, id));
    const changed = rows.map((row) => ({
      ...row,
      account: row.ownerId,
      status: statusOf(row, inspector.now()),
    }));
    return divide(inspector, changed, id);
  }

  const request = { reason: `An override was ${verb}.`, isOverride: true, accepted };
  const carried = await allTheWay(inspector, actor, request, act, reachedBy);
  if (!carried.ok) return carried;

  const override = await readOverride(inspector, carried.value.value.id);
  return override.ok ? succeed({ ...carried.value, value: override.value }) : override;
}

/** The same for a new list of overrides, whose rows are written after the answer. */
export function listAllTheWay<List extends { data: Override[] }>(
  inspector: Inspector,
  actor: Actor,
  act: (inspector: Inspector) => Promise<Outcome<List>>,
): Promise<Outcome<Carried<List>>> {
  const request = { reason: "An override was granted.", isOverride: true };

  return allTheWay(inspector, actor, request, act, ({ data }) => divide(inspector, data));
}

/** The row of the override that was `named` is written before the answer, and the others' after it. */
async function divide(inspector: Inspector, changed: Changed[], named?: string): Promise<Reached> {
  const accountsOf = (some: Changed[]): string[] => some.map(({ account }) => account);
  const due = changed.filter(concernsRow);
  const soon = due.filter(({ id }) => id !== named);

  // In manual mode nothing else says that a write is coming, so they would show as unreached.
  const awaited = soon.filter(({ status }) => status === "active");
  if (awaited.length > 0 && writeMode(inspector, await catalogInForce(inspector)) === "manual") {
    const outcomes = awaited.map(({ id }) => ({ overrideId: id, ...ABOUT_TO_BE_WRITTEN }));
    await inspector.db.insert(overrideOutcomes).values(outcomes).onConflictDoNothing();
  }
  return {
    now: accountsOf(due.filter(({ id }) => id === named)),
    soon: accountsOf(soon),
    others: accountsOf(changed.filter((one) => !concernsRow(one))),
  };
}
