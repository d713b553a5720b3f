import { requireAccount } from "#app/core/accounts/find.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type Assessment, findingFor } from "../product/assessment.ts";
import { type Field, type FieldChange, takes } from "../product/field-changes.ts";
import type { PlannedWrite } from "../product/planned-write.ts";
import { repairable } from "../product/planner.ts";
import { givesAccess, type RowRank } from "../product/ranks.ts";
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
    const { seen, decision, delayMs } = result;
    const has = accessIn(seen);

    if (decision.action !== "write") return { account, has, delayMs, ...whyUnwritten(result) };
    const objection = result.written ? null : objectionTo(result);
    return objection
      ? { account, has, state: "refused", summary: `${whatIsWrong(seen)} ${objection}`.trim() }
      : { account, has, state: "repaired", summary: describeWrite(result, decision.write) };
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

const whatIsWrong = (seen: Assessment): string =>
  repairable(seen)
    .map(({ summary }) => summary)
    .join(" ");

function whyUnwritten(result: Reconciled): Pick<RowOutcome, "state" | "summary"> {
  const { seen, decision, stripeError } = result;

  if (decision.action === "wait") {
    const summary = "Stripe has only just changed, and your app gets time to apply that itself.";
    return { state: "waiting", summary };
  }
  if (stripeError) return { state: "unknown", summary: stripeError.message };
  if (decision.action === "refuse" || decision.action === "release") {
    return { state: "refused", summary: decision.reason };
  }
  if (!seen.account.product) {
    return { state: "refused", summary: "Your app's database does not have this account." };
  }

  const [other] = seen.observations;
  return other
    ? { state: "refused", summary: `A repair would not fix this. ${other.summary}` }
    : { state: "right", summary: "Your app already has it right." };
}

/** What the product gives the account: "Pro", "Free", "no access". */
export const accessIn = (seen: Assessment): string | null =>
  seen.rows[0] ? nameOf(seen, seen.rows[0].rank) : null;

function nameOf({ catalog }: Assessment, rank: RowRank): string | null {
  if (rank === "unknown") return null;
  if (!givesAccess(rank)) return catalog.defaultPlan?.name ?? "no access";
  return catalog.plans.find((plan) => plan.rank === rank)?.name ?? "paid access";
}

const FIELD_WORDS: Partial<Record<Field, string>> = {
  plan: "plan",
  status: "status",
  quantity: "seats",
  period_end: "paid until",
};

function describeChange({ column, from, to }: FieldChange): string | null {
  if (column === "has_access") return to ? "access switched on" : "access switched off";
  if (!FIELD_WORDS[column]) return null;

  const shown = (value: FieldChange["to"]): string =>
    column === "period_end" && value ? String(value).slice(0, 10) : String(value ?? "none");
  return `${FIELD_WORDS[column]} ${from === null ? "" : `${shown(from)} → `}${shown(to)}`;
}

/** "Nothing is taken away: plan free → pro, status active." */
function describeWrite({ seen, written }: Reconciled, { changes }: PlannedWrite): string {
  const listed = changes.flatMap((change) => describeChange(change) ?? []);
  const heading = changes.some(takes) ? "Access is reduced" : "Nothing is taken away";
  const left = written ? whatIsWrong(seen) : "";
  return `${heading}: ${listed.join(", ") || "its Stripe ids are corrected"}. ${left}`.trim();
}
