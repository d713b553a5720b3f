import { inArray } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { WriteMode } from "#app/core/catalog/product-section.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import type { Address } from "#app/core/product-db/open.server.ts";
import {
  needsStripeToLink,
  unknownCustomerAccounts,
} from "#app/core/product-db/product-account.ts";
import { isCustomerId } from "#app/core/stripe/facts.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { loans, stripeChanges } from "#db/schema/product.ts";
import {
  type Assessment,
  hasUnreadCustomer,
  leadingOutcome,
  newObservations,
  reassess,
  timeBeforeFinding,
  timeBeforeWrite,
} from "../product/assessment.ts";
import { lookAtAccount } from "../product/look.server.ts";
import { repairable } from "../product/planner.ts";
import { recordAgreement, recordFindings, recordGrants } from "../product/record.server.ts";
import { readStripeFor } from "./ask-stripe.server.ts";
import { GAVE_UP, recordOutcomes, type Settled } from "./outcomes.server.ts";
import { writeRow } from "./write.server.ts";
import { isAutomatic, writeMode } from "./write-mode.ts";
import { type Decision, decide, type Terms } from "./write-rules.ts";

export interface Request {
  /** A person's own repair. Without one, the mode says what is written. */
  person?: {
    actor: Pick<Actor, "name" | "address">;
    reason?: string;
    inBulk?: Terms["inBulk"];
    takesFor?: Terms["takesFor"];
    /** The person waits for this one answer, so Stripe is read first even with `inBulk`. */
    isWaiting?: boolean;
    /** Says whether to go ahead with what was decided. A preview never does. */
    approves(proposal: Reconciled): boolean;
  };
  /** The breaker has let this account through. */
  mayDowngrade?: boolean;
  seekSharers?: boolean;
}

export interface Reconciled extends Settled {
  /** The account before the write, if one was made. */
  written?: Assessment;
  /** Set if Stripe was asked and did not answer. */
  stripeError?: Error;
  /** Set if the write address failed, and only the read address could be compared. */
  writeError?: Error;
  /** Milliseconds after which it should be looked at again; 0 if there is no need. */
  delayMs: number;
}

/** The job that meets an error is tried again, so there is no delay to ask for. */
const RETRY: Decision = { action: "wait", delayMs: 0 };

const mayBeWritten = ({ stored, expected }: Assessment, mode: WriteMode): boolean =>
  stored.loans.length > 0 ||
  (isAutomatic(mode) && stored.changes.length + expected.overrides.length > 0);

const isAboutToAccuse = (seen: Assessment): boolean =>
  timeBeforeFinding(seen) === 0 &&
  newObservations(seen).some(({ kind, doubt }) => kind === "access_without_payment" && !doubt);

const mayHaveUnseenCustomer = ({ customers, account: { product } }: Assessment): boolean =>
  customers.length === 0 && product !== null && unknownCustomerAccounts(product).length > 0;

/**
 * Compares one account with its rows, makes the write that is due, and records what stands. Every
 * write to the product passes through here. Throws a product error if that is out of reach.
 */
export async function reconcile(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  request: Request = {},
): Promise<Reconciled> {
  const { person, mayDowngrade, seekSharers } = request;
  const mode = writeMode(inspector, catalog);
  const unattended = isAutomatic(mode) ? "recheck" : "scan";
  const attended = person?.inBulk && !person.isWaiting ? "replay" : "staff";
  const purpose: ReadPurpose = person ? attended : unattended;
  const terms: Terms = person
    ? { by: "person", inBulk: person.inBulk, takesFor: person.takesFor }
    : { by: mode, mayDowngrade };
  const errors: Pick<Reconciled, "stripeError" | "writeError"> = {};

  async function look(): Promise<Assessment> {
    const at = (address: Address): Promise<Assessment> =>
      lookAtAccount(inspector, catalog, accountId, { address, seekSharers });
    if (person) return at(mode ? "write" : "read");

    const seen = await at("read").catch((error: unknown) =>
      isAutomatic(mode) && isProductError(error) ? at("write") : Promise.reject(error),
    );
    if (!mode || !mayBeWritten(seen, mode)) return seen;
    // The read address may lag, and would then hide a write that is due.
    return at("write").catch((error: unknown) => {
      if (!isProductError(error)) throw error;
      errors.writeError = error;
      return seen;
    });
  }

  async function readStripe(known: Assessment, inFull: boolean): Promise<Assessment> {
    try {
      const { hasNews, unreadable } = await readStripeFor(inspector, known, { purpose, inFull });
      Object.assign(terms, { readError: null }, inFull && { fullRead: { unreadable } });
      // If Stripe is as we knew it, the row was read between two equal states and needs no second look.
      if (!hasNews) return known;
    } catch (error) {
      if (!isStripeFailure(error)) throw error;
      errors.stripeError = error;
      terms.readError = error.message;
      return known;
    }
    return look();
  }

  // Only a read in full shows a payment that no event has told us of.
  const needsFullRead = (one: Assessment): boolean =>
    decide(one, terms).action === "read_in_full" || isAboutToAccuse(one);

  let seen = await look();
  const hasNews =
    newObservations(seen).length > 0 || hasUnreadCustomer(seen) || mayHaveUnseenCustomer(seen);
  const isRaising = hasNews && timeBeforeFinding(seen) === 0;
  if (person || isRaising || decide(seen, terms).action.startsWith("read_")) {
    seen = await readStripe(seen, needsFullRead(seen));
    if (!terms.readError && !terms.fullRead && needsFullRead(seen))
      seen = await readStripe(seen, true);
  }

  const decision = errors.writeError ? RETRY : decide(seen, terms);
  const proposal: Reconciled = { seen, decision, ...errors, delayMs: 0 };
  const result =
    !person || person.approves(proposal) ? await act(inspector, proposal, terms, person) : proposal;

  const isConfirmed = terms.readError === null && timeBeforeFinding(result.seen) === 0;
  await record(inspector, result, isConfirmed);

  const waits = [
    result.decision.action === "wait" ? result.decision.delayMs : 0,
    newObservations(result.seen).length > 0 ? timeBeforeFinding(result.seen) : 0,
    result.seen.stored.changes.length > 0 ? timeBeforeWrite(result.seen) : 0,
  ];
  return { ...result, delayMs: Math.max(...waits) };
}

/**
 * Records what a scan's page shows, with no further read. Returns the accounts that need
 * `reconcile`: those that may be written, or have a new difference that Stripe must confirm.
 */
export async function reconcileFromRecord(
  inspector: Inspector,
  catalog: Catalog,
  assessments: Assessment[],
): Promise<Assessment[]> {
  const by = writeMode(inspector, catalog);
  const settled = assessments.map((seen): Settled => ({ seen, decision: decide(seen, { by }) }));

  const isDone = ({ seen, decision }: Settled): boolean =>
    (decision.action === "none" || decision.action === "refuse") &&
    seen.stored.changes.length === 0 &&
    !hasUnreadCustomer(seen) &&
    (newObservations(seen).length === 0 || isBeyondStripe(seen));

  const done = settled.filter(isDone);
  const finished = new Set(done.map(({ seen }) => seen));
  await recordGrants(inspector, assessments);
  await recordFindings(inspector, assessments, (seen) => finished.has(seen));
  await recordOutcomes(inspector, done);
  return assessments.filter((seen) => !finished.has(seen));
}

/** No read of Stripe could change what is new: it has no customer, or we cannot read its plan. */
function isBeyondStripe(seen: Assessment): boolean {
  const { customers, account, rows } = seen;
  const isUnknownToStripe =
    customers.length === 0 && account.product !== null && !needsStripeToLink(account.product);
  const isUnreadable =
    Boolean(rows[0]?.unreadablePlan) && newObservations(seen).every(({ doubt }) => doubt);
  return (isUnknownToStripe || isUnreadable) && timeBeforeFinding(seen) === 0;
}

async function act(
  inspector: Inspector,
  proposal: Reconciled,
  terms: Terms,
  person: Request["person"],
): Promise<Reconciled> {
  const { seen, decision } = proposal;
  if (decision.action === "release") {
    return { ...proposal, seen: await release(inspector, seen, decision.reason) };
  }
  if (decision.action === "give_up") await alertOnce(inspector, seen);
  if (decision.action !== "write") return proposal;

  const { purpose } = decision.write;
  const automatic = purpose === "restore" ? "product.restored" : "product.followed";
  const entry = {
    actor: person?.actor ?? SYSTEM,
    action: person ? "product.repaired" : automatic,
    reason: person?.reason ?? reasonsFor(seen).join(" "),
  };

  try {
    const after = await writeRow(inspector, seen, terms, entry);
    const isRewrite =
      !person && purpose === "override" && leadingOutcome(seen)?.state === "applied";
    return { ...proposal, seen: after, written: seen, isRewrite };
  } catch (error) {
    if (!isProductError(error) || error.kind === "conflict") throw error;
    if (error.kind === "outage") {
      if (person) throw error;
      return { ...proposal, decision: RETRY, writeError: error };
    }

    inspector.log.warn(
      { accountId: seen.account.accountId, problem: error.message },
      "The product's row was not written",
    );
    return { ...proposal, decision: { action: "refuse", reason: error.message } };
  }
}

/** What is wrong with the row, a sentence each. */
export function reasonsFor(seen: Assessment): string[] {
  const summaries = repairable(seen).map(({ summary }) => summary);
  if (seen.write?.purpose === "restore") {
    return ["An override wrote this row and is no longer needed, so the row is put back."];
  }
  return summaries.length === 0 && seen.write
    ? ["An override outlasts the period in the product."]
    : summaries;
}

async function release(
  inspector: Inspector,
  seen: Assessment,
  reason: string,
): Promise<Assessment> {
  const ids = seen.stored.loans.map(({ id }) => id);
  await transact(inspector, async (tx) => {
    const released = await tx.db.delete(loans).where(inArray(loans.id, ids)).returning();
    const entry = {
      actor: SYSTEM,
      action: "product.left_as_is",
      account: seen.account.accountId,
      reason,
    };
    if (released.length > 0) await recordAudit(tx, entry);
  });
  return reassess({ ...seen, stored: { ...seen.stored, loans: [] } }, { loans: [] });
}

async function alertOnce(inspector: Inspector, seen: Assessment): Promise<void> {
  if (leadingOutcome(seen)?.state === "none") return;

  const { accountId } = seen.account;
  const message = `An override of account ${accountId} does not stay in the product. ${GAVE_UP}`;
  await transact(inspector, async (tx) => {
    await notify(tx, "onFollowStopped", { message, accountId });
    await recordAudit(tx, {
      actor: SYSTEM,
      action: "product.rewrites_stopped",
      account: accountId,
      reason: GAVE_UP,
    });
  });
}

async function record(
  inspector: Inspector,
  result: Reconciled,
  isConfirmed: boolean,
): Promise<void> {
  const { seen, decision, stripeError } = result;
  await recordGrants(inspector, [seen]);
  await recordFindings(inspector, [seen], () => isConfirmed);
  await recordAgreement(inspector, seen);
  await recordOutcomes(inspector, [result]);

  // A change is kept while a write may still come of it, when an override ends or a new
  // payer is linked to its account.
  const isDealtWith =
    (seen.account.product || !isCustomerId(seen.account.accountId)) &&
    (result.written || (["none", "refuse"].includes(decision.action) && !stripeError)) &&
    seen.expected.overrides.length + seen.stored.loans.length === 0 &&
    timeBeforeWrite(seen) === 0;
  const ids = seen.stored.changes.map(({ id }) => id);
  if (isDealtWith && ids.length > 0) {
    await inspector.db.delete(stripeChanges).where(inArray(stripeChanges.id, ids));
  }
}
