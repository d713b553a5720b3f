import { and, eq, exists, gt, inArray, isNull, notExists, or } from "drizzle-orm";
import { productError, readTransaction, TIMEOUTS } from "#app/core/product-db/connection.server.ts";
import { rowsOf } from "#app/core/product-db/rows.server.ts";
import { MIN_MISSING_TO_DOUBT, rowsInDoubt } from "#app/core/product-db/size.server.ts";
import type { ProductSource } from "#app/core/product-db/source.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { PRODUCT_KINDS } from "./kinds.ts";

const BATCH = 2000;

/** More than this are a fault in the set-up whatever the product's size. */
const MAX_ABSENT = 2000;

/**
 * The accounts that pay, or have a finding, and for which the query returns no row.
 * Throws a product fault if so many are absent that the query must be wrong.
 */
export async function absentAccounts(
  inspector: Inspector,
  source: ProductSource,
): Promise<string[]> {
  const absent: string[] = [];
  let [after, expected] = ["", 0];

  while (absent.length <= MAX_ABSENT) {
    const ids = await expectedAccounts(inspector, after);
    if (ids.length === 0) break;

    const rows = await readTransaction(inspector, TIMEOUTS.pass, (session) =>
      rowsOf(session, source, ids),
    );
    absent.push(...ids.filter((id) => !rows.has(id)));
    expected += ids.length;
    after = ids.at(-1) ?? after;
  }

  const tooManyMissing =
    absent.length > MAX_ABSENT ||
    (absent.length >= MIN_MISSING_TO_DOUBT && absent.length > expected / 4);
  await rowsInDoubt.write(inspector, tooManyMissing);
  if (!tooManyMissing) return absent;

  throw productError(
    `The product query has no row for ${absent.length} of ${expected} paying accounts, such as ${absent[0]}. Check that account_id is the id that Stripe's metadata holds, and that the query leaves nobody out.`,
  );
}

async function expectedAccounts({ db }: Inspector, after: string): Promise<string[]> {
  const { accountId } = entitlements;
  const placeholder = db
    .select()
    .from(links)
    .where(and(eq(links.accountId, accountId), eq(links.source, "none")));
  const finding = db
    .select()
    .from(findings)
    .where(
      and(
        eq(findings.accountId, accountId),
        inArray(findings.kind, [...PRODUCT_KINDS]),
        isNull(findings.resolvedAt),
      ),
    );
  const pays = and(
    inArray(entitlements.source, ["plan", "trial", "grace"]),
    notExists(placeholder),
  );

  const rows = await db
    .select({ accountId })
    .from(entitlements)
    .where(and(gt(accountId, after), or(pays, exists(finding))))
    .orderBy(accountId)
    .limit(BATCH);
  return rows.map((row) => row.accountId);
}
