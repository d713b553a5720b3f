// What an action may do to a row that it carries on to, and what came of that. Pure.
import { z } from "zod";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { type Assessment, reassess } from "#app/features/drift/product/assessment.ts";
import { takes } from "#app/features/drift/product/field-changes.ts";
import type { PlannedWrite } from "#app/features/drift/product/planned-write.ts";
import { repairable } from "#app/features/drift/product/planner.ts";
import {
  accessIn,
  describeChanges,
  outcomeOf,
  whatIsWrong,
} from "#app/features/drift/repair/describe-row.ts";
import type { Reconciled } from "#app/features/drift/repair/reconcile.server.ts";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import {
  type Decision,
  decide,
  followUp,
  isPaidButLocked,
  NOT_ASKED,
  statesSinceLoan,
  type Terms,
} from "#app/features/drift/repair/write-rules.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";

/** Plain data, since a job finishes what has to wait. */
export const rowRequest = z.object({
  /** For the audit trail. */
  reason: z.string(),
  /** A block may take access, and so may the end of an unlock. Any other action only gives. */
  isOverride: z.boolean().optional(),
  /** The values of the offers that the person ticked in the preview. */
  accepted: z.array(z.string()).optional(),
});

export type RowRequest = z.output<typeof rowRequest>;

export type RowForecast = RowOutcome & Pick<Notice, "offer">;

const READ_ONLY =
  "We may only read its database. Repair on the account shows what an engineer has to set there.";

const STALE_OFFER = "The account has changed since the preview, so nothing was written.";

const ABOUT_LOAN: Partial<Record<PlannedWrite["purpose"], string>> = {
  override: "What it holds now is put back when the override ends.",
  restore: "What the override changed there is put back.",
};

const takesFor = ({ isOverride }: RowRequest): PlannedWrite["purpose"][] =>
  isOverride ? ["override", "restore"] : [];

const isUnaskedTaking = ({ changes, purpose }: PlannedWrite, request: RowRequest): boolean =>
  changes.some(takes) && !takesFor(request).includes(purpose);

const hasAccepted = ({ accepted = [] }: RowRequest, accountId: string): boolean =>
  accepted.some((value) => value.startsWith(`${accountId}: `));

/** As cautious as a bulk repair, until the person has been warned and has agreed. */
export const termsFor = (
  request: RowRequest,
  accountId: string,
): Pick<Terms, "inBulk" | "takesFor"> =>
  hasAccepted(request, accountId) ? {} : { inBulk: true, takesFor: takesFor(request) };

/** What a person must agree to before this write. It is its own fingerprint. */
function offerOf(seen: Assessment, decision: Decision, request: RowRequest): Notice["offer"] {
  if (decision.action !== "write") return undefined;

  const { write, warning } = decision;
  const isTaking = isUnaskedTaking(write, request);
  if (!warning && !isTaking) return undefined;

  const changes = describeChanges(write);
  return {
    label: isTaking ? "Take that away in your app as well" : "Change it in your app all the same",
    hint: ABOUT_LOAN[write.purpose] ?? changes,
    // A form changes line breaks on its way back.
    value: `${seen.account.accountId}: ${warning ?? ""} ${isTaking ? changes : ""}`
      .replace(/\s+/g, " ")
      .trim(),
  };
}

export function objectionTo(
  { seen, decision }: Reconciled,
  request: RowRequest,
  canWrite: boolean,
): string | null {
  if (!canWrite) return READ_ONLY;
  const offer = offerOf(seen, decision, request);
  return offer && !request.accepted?.includes(offer.value) ? STALE_OFFER : null;
}

export function rowOutcomeOf(
  result: Reconciled,
  request: RowRequest,
  canWrite: boolean,
): RowOutcome {
  const { seen, decision, written } = result;
  const outcome = outcomeOf(result, null);
  const refused = (summary: string): RowOutcome => ({ ...outcome, state: "refused", summary });
  const [row] = seen.rows;

  if (written) return outcome;
  if (!row) return refused("Its database does not have this account.");
  if (row.rank === "unknown")
    return refused("The query of its database does not say who has access.");

  if (decision.action === "none") {
    if (row.unreadablePlan) {
      return refused(
        `It calls the plan "${row.unreadablePlan}", which we do not know, so that is left as it is.`,
      );
    }
    // Other findings, such as usage over a limit, are not about what this action changes.
    const isRight = repairable(seen).length === 0 && !result.stripeError;
    return isRight
      ? { ...outcome, state: "right", summary: "Your app already has it right." }
      : outcome;
  }

  const objection = objectionTo(result, request, canWrite);
  if (objection) return refused(objection);
  if (decision.action === "wait") {
    const isLeftAlone =
      seen.write && isUnaskedTaking(seen.write, request) && !isPaidButLocked(seen);
    const next = isLeftAlone
      ? "If it does not, use Repair."
      : "If it does not, we follow up shortly.";
    return { ...outcome, summary: `${outcome.summary} ${next}` };
  }
  if (decision.action !== "refuse") return outcome;
  return refused(
    decision.reason === NOT_ASKED ? `${whatIsWrong(seen)} ${NOT_ASKED}` : decision.reason,
  );
}

/** What carrying on to this row would come to, if Stripe is as we hold it. */
export function forecastOf(seen: Assessment, request: RowRequest, canWrite: boolean): RowForecast {
  const watched: Terms = { by: "person", readError: null, fullRead: { unreadable: [] } };
  const terms = { ...watched, ...termsFor(request, seen.account.accountId) };
  const decision = decide(seen, terms);
  const outcome = rowOutcomeOf({ seen, decision, delayMs: 0 }, request, canWrite);

  if (outcome.state === "repaired" && decision.action === "write") {
    const { write } = decision;
    const summary = ABOUT_LOAN[write.purpose] ?? outcome.summary;
    return { ...outcome, summary, has: accessIn(afterWrite(seen, write, terms)) };
  }
  const mayInsist = canWrite && decision.action === "refuse" && seen.account.product;
  return {
    ...outcome,
    offer: mayInsist ? offerOf(seen, decide(seen, watched), request) : undefined,
  };
}

/** A row that is put back then gets whatever else is due, such as another unlock. */
function afterWrite(seen: Assessment, write: PlannedWrite, terms: Terms): Assessment {
  const after = withChanges(seen, write);
  const next = write.purpose === "restore" && followUp(seen, after, terms, statesSinceLoan(seen));
  return next ? withChanges(after, next) : after;
}

function withChanges(seen: Assessment, { row, changes }: PlannedWrite): Assessment {
  const values = changes.map(({ column, to }) => [column, to === null ? null : String(to)]);
  const others = seen.rows.filter((one) => one !== row).map((one) => one.row.raw);
  const raws = [{ ...row?.row.raw, ...Object.fromEntries(values) }, ...others];

  const product = toProductAccount(seen.catalog, seen.account.accountId, raws);
  return reassess({ ...seen, stored: { ...seen.stored, loans: [] } }, { product, loans: [] });
}
