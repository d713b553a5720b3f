import { requireAccount } from "#app/core/accounts/find.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { findingFor } from "../product/assessment.ts";
import { takes } from "../product/field-changes.ts";
import { repairable } from "../product/planner.ts";
import { outcomeOf } from "./describe-row.ts";
import { type Reconciled, reconcile } from "./reconcile.server.ts";
import type { RowOutcome } from "./row-outcome.ts";
import { writeMode } from "./write-mode.ts";

interface Request {
  actor: Pick<Actor, "name" | "address">;
  reason: string;
  dryRun?: boolean;
  /**
   * The findings that the person chose. Access is taken only for one of those, so that with none
   * a write can only give.
   */
  findingIds?: string[];
}

/** Why no row can be repaired from here; null if one can. */
export async function whyNoWrites(inspector: Inspector): Promise<string | null> {
  const catalog = await catalogInForce(inspector);
  return isAttached(inspector, catalog) && writeMode(inspector, catalog)
    ? null
    : "The inspector may not write to your app's database. An engineer can allow that with PRODUCT_WRITE_DATABASE_URL and product.write in inspector.yaml.";
}

/** Repairs one account of many. `delayMs` says when a row that is `waiting` may be written. */
export async function repairInBulk(
  inspector: Inspector,
  id: string,
  { actor, reason, dryRun, findingIds = [] }: Request,
): Promise<RowOutcome & { delayMs?: number }> {
  const found = await requireAccount(inspector, id);
  if (!found.ok) return { account: id, state: "refused", summary: found.error.message, has: null };

  const account = found.value.accountId;
  const catalog = await catalogInForce(inspector);
  const noWrites = await whyNoWrites(inspector);
  const objectionTo = (proposal: Reconciled): string | null =>
    noWrites ?? whyNotAskedFor(proposal, findingIds);
  const approves = (proposal: Reconciled): boolean => !dryRun && !objectionTo(proposal);

  try {
    const person = { actor, reason, inBulk: true, approves };
    const result = await reconcile(inspector, catalog, account, { person });
    const outcome = outcomeOf(result, objectionTo(result));
    return outcome.state === "waiting" ? { ...outcome, delayMs: result.delayMs } : outcome;
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { account, has: null, state: "unknown", summary: error.message };
  }
}

function whyNotAskedFor({ seen, decision }: Reconciled, findingIds: string[]): string | null {
  if (decision.action !== "write" || !decision.write.changes.some(takes)) return null;

  const isChosen = repairable(seen).some((one) =>
    findingIds.includes(findingFor(seen, one)?.id ?? ""),
  );
  return isChosen
    ? null
    : "Fixing that takes access away, which was not asked for. Use Repair on the account.";
}
