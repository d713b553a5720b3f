import { sql } from "drizzle-orm";
import { Counter } from "prom-client";
import { HOUR, startOf } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { decisionDrops } from "#db/schema/decisions.ts";
import type { Entry } from "./decision.ts";

interface Drops {
  allows: number;
  denials: number;
}

interface DropCounter {
  count(entry: Entry): void;
  /** Adds to the stored totals, which the console shows for all replicas. */
  save(): Promise<void>;
}

export function createDropCounter({ db, log, metrics, now }: Inspector): DropCounter {
  const unsaved: Drops = { allows: 0, denials: 0 };
  const metric = new Counter({
    name: "inspector_decisions_dropped_total",
    help: "Decisions that were answered and could not be logged",
    labelNames: ["allowed"],
    registers: [metrics],
  });
  for (const allowed of ["true", "false"]) metric.inc({ allowed }, 0);

  return {
    count({ verdict: { allowed } }) {
      unsaved[allowed ? "allows" : "denials"] += 1;
      metric.inc({ allowed: String(allowed) });
    },

    async save() {
      const { allows, denials } = unsaved;
      if (allows + denials === 0) return;

      await db
        .insert(decisionDrops)
        .values({ hour: startOf(HOUR, now()), allows, denials })
        .onConflictDoUpdate({
          target: decisionDrops.hour,
          set: {
            allows: sql`${decisionDrops.allows} + excluded.allows`,
            denials: sql`${decisionDrops.denials} + excluded.denials`,
          },
        });
      unsaved.allows -= allows;
      unsaved.denials -= denials;
      log.warn({ allows, denials }, "Decisions were dropped from the log");
    },
  };
}

/** All that were dropped within the log's retention. */
export async function droppedDecisions({ db }: Inspector): Promise<Drops> {
  const [totals] = await db
    .select({
      allows: sql`coalesce(sum(${decisionDrops.allows}), 0)`.mapWith(Number),
      denials: sql`coalesce(sum(${decisionDrops.denials}), 0)`.mapWith(Number),
    })
    .from(decisionDrops);
  return totals ?? { allows: 0, denials: 0 };
}
