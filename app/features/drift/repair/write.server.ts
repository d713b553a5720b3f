import { createHash } from "node:crypto";
import { eq, inArray } from "drizzle-orm";
import { billingState } from "#app/core/entitlements/billing-state.ts";
import type { ProductSource, ProductTransaction } from "#app/core/product-db/database.ts";
import { type AppliedEdit, applyEdits, undoEdits } from "#app/core/product-db/edits.server.ts";
import { isProductError, productError } from "#app/core/product-db/errors.ts";
import { openProduct } from "#app/core/product-db/open.server.ts";
import {
  type ProductAccount,
  type RawRow,
  USAGE_PREFIX,
} from "#app/core/product-db/product-account.ts";
import { accountIn } from "#app/core/product-db/read.server.ts";
import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { loans } from "#db/schema/product.ts";
import { assessAccount } from "../product/assess.server.ts";
import { type Assessment, reassess } from "../product/assessment.ts";
import type { Loan } from "../product/loan.ts";
import { type PlannedWrite, planRestore } from "../product/planned-write.ts";
import { commandFor } from "./edits.ts";
import { withWriteLease } from "./lease.server.ts";
import { whyHarmful, whyOverreached, whyStillWrong } from "./read-back.ts";
import { decide, followUp, statesSinceLoan, type Terms } from "./write-rules.ts";

export const CHANGED_SINCE =
  "The row or the entitlement has changed since the preview, so nothing was written. Preview it again.";

/** Ending one subscription's row, adding another's, and an override on top. */
const MAX_STEPS = 3;

const without = (raw: RawRow, isLeftOut: (column: string) => boolean): RawRow =>
  Object.fromEntries(Object.entries(raw).filter(([column]) => !isLeftOut(column)));

/** Usage is left out: it moves all the time, and no write depends on it. */
export function fingerprintOf({ rows, write, stored }: Assessment): string {
  const raws = rows.map(({ row }) => without(row.raw, (column) => column.startsWith(USAGE_PREFIX)));
  const state = [raws, write?.purpose, write?.values, stored.loans.map(({ id }) => id)];
  return createHash("sha256").update(JSON.stringify(state)).digest("hex");
}

/** Without the name and address, which are no business of the audit log's or a loan's. */
const kept = (raw: RawRow): RawRow =>
  without(raw, (column) => ["name", "email", "account_id"].includes(column));

/**
 * Makes the write that was decided on for `seen`, if the same is decided inside the product's own
 * transaction, and returns the account as it then is. Throws a product error.
 */
export async function writeRow(
  inspector: Inspector,
  seen: Assessment,
  terms: Terms,
  entry: Pick<AuditedAction, "actor" | "action" | "reason">,
): Promise<Assessment> {
  const { catalog, account } = seen;
  const { accountId } = account;
  const { database, source } = await openProduct(inspector, catalog, { address: "write" });
  const audit = (details: Partial<AuditedAction>): AuditedAction => ({
    ...entry,
    account: accountId,
    ...details,
  });

  let before: RawRow | null | undefined;
  let newLoanId: number | undefined;

  async function write(transaction: ProductTransaction): Promise<Assessment> {
    const writer = { inspector, transaction, source };
    const fresh = await assessAccount(inspector, catalog, accountId, await readRows(writer, seen));
    const current = reassess(fresh, { sharedCustomers: account.sharedCustomers });
    const decision = decide(current, terms);
    if (decision.action !== "write" || fingerprintOf(current) !== fingerprintOf(seen)) {
      throw productError(CHANGED_SINCE, "conflict");
    }

    // Committed first, so that no change to the product can go without an entry.
    const { row, changes } = decision.write;
    const intent = Object.fromEntries(changes.map(({ column, to }) => [column, to]));
    const raw = row ? kept(row.row.raw) : null;
    await transact(inspector, (tx) =>
      recordAudit(tx, audit({ action: "product.write_started", before: raw, after: intent })),
    );
    before = raw;

    const { after, loan } = await takeSteps(writer, current, decision.write, terms);
    if (!loan) return after;

    // Stored before the product commits, so that no unlock can be left with no way back.
    const saved = await inspector.db.insert(loans).values({ accountId, loan }).returning();
    newLoanId = saved[0]?.id;
    return { ...after, stored: { ...after.stored, loans: saved } };
  }

  return withWriteLease(inspector, accountId, async () => {
    const after = await database.write(write).catch(async (error: unknown) => {
      // After an outage the write may have committed, so its loan is kept.
      const isRolledBack = isProductError(error) && error.kind !== "outage";
      if (newLoanId && isRolledBack)
        await inspector.db.delete(loans).where(eq(loans.id, newLoanId));

      const failure = audit({ action: "product.write_failed", reason: describeError(error) });
      if (before !== undefined) await transact(inspector, (tx) => recordAudit(tx, failure));
      throw error;
    });

    await transact(inspector, async (tx) => {
      const undone = seen.stored.loans.map(({ id }) => id);
      if (undone.length > 0) await tx.db.delete(loans).where(inArray(loans.id, undone));
      await recordAudit(tx, audit({ before, after: kept(after.rows[0]?.row.raw ?? {}) }));
    });
    return after;
  });
}

interface Writer {
  inspector: Inspector;
  transaction: ProductTransaction;
  source: ProductSource;
}

async function readRows(
  { inspector, transaction, source }: Writer,
  { catalog, account }: Assessment,
): Promise<ProductAccount | null> {
  const rows = await transaction.read(source, account.accountId);
  return accountIn(inspector, catalog, account.accountId, rows);
}

function requireNo(reason: string | null): void {
  if (reason) throw productError(`${reason} Nothing was changed. Check product.write.`, "rejected");
}

/** Every write starts from the product's own row, so any loan is first put back. */
async function takeSteps(
  writer: Writer,
  start: Assessment,
  first: PlannedWrite,
  terms: Terms,
): Promise<{ after: Assessment; loan: Loan | null }> {
  const hasLoans = start.stored.loans.length > 0;
  let current = hasLoans ? await putBack(writer, start) : start;
  let step = hasLoans ? followUp(start, current, terms, statesSinceLoan(start)) : first;
  let loan: Loan | null = null;
  // A loan that replaces another keeps its date, or a payment made in between would be overlooked.
  const lentAt = start.stored.loans[0]?.loan.at ?? start.now.toISOString();

  for (let count = 0; step && !loan && count < MAX_STEPS; count += 1) {
    const edits = await run(writer, current, step);
    const product = await readRows(writer, current);
    const after = reassess(current, { product });
    requireNo(whyHarmful(step, after));

    if (step.purpose === "override") loan = { ...loanFor(current, step, after, edits), at: lentAt };
    current = loan ? reassess(after, { loans: [loan] }) : after;
    step = followUp(start, current, terms, []);
  }

  requireNo(whyStillWrong(start, first, current));
  return { after: current, loan };
}

async function putBack(writer: Writer, start: Assessment): Promise<Assessment> {
  let current = start;
  for (const { loan } of start.stored.loans.toReversed()) {
    const restore = planRestore(current, [loan]);
    if (loan.edits) await undoEdits(writer.transaction, loan.edits);
    else if (restore.changes.length > 0) await run(writer, current, restore);

    // For a purchase that came since, the product may have written the very status that we had.
    const product = await readRows(writer, current);
    const hasLostStatus =
      loan.hasLostStatus ||
      statesSinceLoan(start).length > 0 ||
      !product?.rows.some(({ raw }) => raw.plan === loan.before?.plan);
    current = reassess(current, { product, loans: [], hasLostStatus });
  }
  return { ...current, stored: { ...current.stored, loans: [] } };
}

/** Returns the edits that it made, or null for the adopter's own statement. */
async function run(
  { transaction, source }: Writer,
  seen: Assessment,
  write: PlannedWrite,
): Promise<AppliedEdit[] | null> {
  const command = commandFor(seen, source, write);
  if (Array.isArray(command)) return applyEdits(transaction, command);

  requireNo(whyOverreached(seen, write, await transaction.run(command.sql, command.parameters)));
  return null;
}

function loanFor(
  before: Assessment,
  { row }: PlannedWrite,
  after: Assessment,
  edits: AppliedEdit[] | null,
): Omit<Loan, "at"> {
  const unchanged = new Set(before.rows.map((one) => JSON.stringify(one.row.raw)));
  const written =
    after.rows.find((one) => !unchanged.has(JSON.stringify(one.row.raw))) ?? after.rows[0];
  return {
    before: row ? kept(row.row.raw) : null,
    after: kept(written?.row.raw ?? {}),
    edits,
    billing: billingState(before.expected.stripe),
    hasLostStatus: before.account.hasLostStatus,
  };
}
