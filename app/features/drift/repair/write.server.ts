import { createHash } from "node:crypto";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import {
  errorCode,
  type ProductSession,
  productError,
  writeTransaction,
} from "#app/core/product-db/connection.server.ts";
import {
  type ProductAccount,
  type RawRow,
  USAGE_PREFIX,
} from "#app/core/product-db/product-account.ts";
import { accountIn } from "#app/core/product-db/read.server.ts";
import { productSource } from "#app/core/product-db/source.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { numberParameters } from "#app/platform/lib/sql-text.ts";
import { plural } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type Assessment, recordFindings } from "../product/assess.server.ts";
import { type Comparison, compareAccount } from "../product/compare.ts";
import { ACCESS_KINDS } from "../product/kinds.ts";
import { parametersOf, repairable } from "./preview.ts";

export const CHANGED_SINCE =
  "The row or the entitlement has changed since the preview, so nothing was written. Preview it again.";

type WriteResult =
  | { state: "written"; remaining: string[] }
  /** `changed` is worth another try; `refused` needs the statement mended first. */
  | { state: "changed" | "refused"; problem: string };

const without = (raw: RawRow, isLeftOut: (column: string) => boolean): RawRow =>
  Object.fromEntries(Object.entries(raw).filter(([column]) => !isLeftOut(column)));

/** Usage is left out: it moves all the time, and no repair depends on it. */
export function fingerprintOf(
  product: ProductAccount | null,
  { expected }: Pick<Comparison, "expected">,
): string {
  const rows = (product?.rows ?? []).map(({ raw }) =>
    JSON.stringify(without(raw, (column) => column.startsWith(USAGE_PREFIX))),
  );
  return createHash("sha256")
    .update(JSON.stringify([rows.sort(), expected]))
    .digest("hex");
}

const audited = ({ given }: Comparison): RawRow | null =>
  given && without(given.row.raw, (column) => ["name", "email", "account_id"].includes(column));

/** Why the transaction is rolled back. It travels as the cause of the fault that does it. */
const ROLLBACKS = { changed: "40001", refused: "P0001" };

const rollBack = (state: keyof typeof ROLLBACKS, message: string): Error =>
  productError(message, Object.assign(new Error(message), { code: ROLLBACKS[state] }));

/**
 * Runs the adopter's statement for the account as it was `seen`, reads the rows back, and keeps
 * the change only if it did what it should. An outage throws as a product fault.
 */
export async function writeRow(
  inspector: Inspector,
  catalog: Catalog,
  seen: Assessment,
  audit: { actor: Actor; action: string; reason?: string },
): Promise<WriteResult> {
  const { accountId } = seen;
  const source = await productSource(inspector, catalog);

  async function change(session: ProductSession): Promise<Assessment> {
    const before = await accountIn(session, source, catalog, accountId);
    if (fingerprintOf(before, seen) !== fingerprintOf(seen.product, seen)) {
      throw rollBack("changed", CHANGED_SINCE);
    }

    const touched = await runStatement(session, catalog.product?.write?.sql ?? "", seen);
    const owned = before?.rows.length ?? 0;
    if (touched > Math.max(owned, 1)) {
      const problem = `The statement touched ${plural(touched, "row")}, and the account has ${owned}.`;
      throw rollBack("refused", `${problem} It was rolled back. Mend product.write.sql.`);
    }

    const product = await accountIn(session, source, catalog, accountId);
    const readBack = compareAccount(catalog, { ...seen, product }, inspector.now());
    const cause = whyNotRepaired(seen, readBack, touched);
    if (cause) throw rollBack("refused", `${cause} Nothing was changed. Mend product.write.sql.`);

    const stands = new Set(seen.standing.map(({ kind }) => kind));
    const standing = readBack.observations.filter(({ kind }) => stands.has(kind));
    return { ...seen, ...readBack, product, standing };
  }

  try {
    // The entry is written before the product commits, so that no change can go unaudited.
    const after = await transact(inspector, (tx) =>
      writeTransaction(inspector, async (session) => {
        const mended = await change(session);
        await recordAudit(tx, {
          ...audit,
          account: accountId,
          before: audited(seen),
          after: audited(mended),
        });
        return mended;
      }),
    );

    await recordFindings(inspector, [after], "standing");
    return { state: "written", remaining: repairable(after).map(({ summary }) => summary) };
  } catch (error) {
    const code = errorCode(error);
    if (code === ROLLBACKS.changed) return { state: "changed", problem: CHANGED_SINCE };
    // Bad data, a constraint, a mistake in the statement or a trigger's refusal.
    if (error instanceof Error && /^(2[1-3]|42|P0)/.test(code)) {
      return { state: "refused", problem: error.message };
    }
    throw error;
  }
}

function whyNotRepaired(
  before: Comparison,
  after: Comparison,
  touched: number,
): string | undefined {
  if (touched === 0) return "The statement matched no row.";
  if (!after.given) return "After the statement, the query no longer returns the account.";

  const isAboutAccess = (one: Comparison): boolean =>
    one.observations.some(({ kind }) => ACCESS_KINDS.includes(kind));
  const remaining = repairable(after);
  const hasHelped =
    !isAboutAccess(after) &&
    (isAboutAccess(before) || remaining.length < repairable(before).length);
  return hasHelped ? undefined : `Read back, the row is still wrong. ${remaining[0]?.summary}`;
}

/** Returns the most rows that it touched in any one table. */
async function runStatement(
  session: ProductSession,
  statement: string,
  { expected }: Comparison,
): Promise<number> {
  const { text } = numberParameters(statement);
  const values = parametersOf(statement).map((name) => expected[name]);
  if (/^\s*(update|insert|delete|merge)\b/i.test(text)) {
    return (await session.unsafe(text, values)).count;
  }

  // Postgres reports no count for what a `with` clause or a function changes.
  const before = await rowsTouched(session);
  await session.unsafe(text, values);
  const after = await rowsTouched(session);
  return Math.max(0, ...[...after].map(([table, rows]) => rows - (before.get(table) ?? 0)));
}

async function rowsTouched(session: ProductSession): Promise<Map<number, number>> {
  const tables = await session<{ relid: number; touched: number }[]>`
    select relid, (n_tup_ins + n_tup_upd + n_tup_del)::int as touched
    from pg_stat_xact_user_tables where n_tup_ins + n_tup_upd + n_tup_del > 0`;
  return new Map(tables.map(({ relid, touched }) => [relid, touched]));
}
