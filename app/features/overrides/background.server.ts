import { eq } from "drizzle-orm";
import { viewAccount } from "#app/core/accounts/view.server.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { overrides } from "#db/schema/overrides.ts";
import { type Background, billingOf } from "./background.ts";
import { toOverride } from "./override.ts";
import { factsOf } from "./preview.server.ts";
import { viewContextFor } from "./reach.server.ts";
import { findRows, noSuchOverride, ownedBy } from "./rows.server.ts";
import { timeUnlocked } from "./run-length.ts";

const MAX_EARLIER = 5;

/** The billing and the other overrides of the account that this override is for. */
export async function backgroundOf(inspector: Inspector, id: string): Promise<Outcome<Background>> {
  const [row] = await findRows(inspector, eq(overrides.id, id));
  if (!row) return noSuchOverride(id);

  const [facts, history, account] = await Promise.all([
    factsOf(inspector, row.ownerId),
    findRows(inspector, ownedBy(inspector, [row.ownerId])),
    viewAccount(inspector, row.ownerId),
  ]);
  const others = history.filter((one) => one.id !== id);
  const unlocks = others.filter(({ effect, approvedAt }) => effect.type !== "block" && approvedAt);

  // An extension stands for the override that it replaced, and has the same start.
  const latest = others
    .filter(({ ending }) => ending !== "superseded")
    .sort(descending(({ createdAt }) => createdAt.getTime()))
    .slice(0, MAX_EARLIER);
  const context = await viewContextFor(inspector, latest);
  const { catalog, now } = context;

  return succeed({
    billing: billingOf(catalog, facts, now),
    stale: account.ok && account.value.stale,
    unlocks: unlocks.filter(({ supersedesId, startsAt }) => !supersedesId && startsAt <= now)
      .length,
    unlockedHours: timeUnlocked(unlocks, now) / HOUR,
    earlier: latest.map((one) => toOverride(context, one)),
  });
}
