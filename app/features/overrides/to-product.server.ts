import { eq } from "drizzle-orm";
import { allTheWay, type Carried, type Reached } from "#app/features/reach/carry.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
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

/** The row has it now, or may have had it until now. */
export const concernsRow = ({
  effect,
  status,
  approvedAt,
}: Pick<Override, "effect" | "status" | "approvedAt">): boolean =>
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
    const reached: Required<Reached> = { now: [], soon: [], others: [] };

    for (const row of rows) {
      const when = row.id === id ? "now" : "soon";
      const isDue = concernsRow({ ...row, status: statusOf(row, inspector.now()) });
      reached[isDue ? when : "others"].push(row.ownerId);
    }
    return reached;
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

  return allTheWay(inspector, actor, request, act, ({ data }) => ({
    soon: data.filter(concernsRow).map(({ account }) => account),
    others: data.filter((one) => !concernsRow(one)).map(({ account }) => account),
  }));
}
