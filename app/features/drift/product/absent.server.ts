import {
  and,
  eq,
  exists,
  gt,
  inArray,
  isNull,
  ne,
  notExists,
  or,
  type SQL,
  type SQLWrapper,
  sql,
} from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { productError } from "#app/core/product-db/errors.ts";
import type { Product } from "#app/core/product-db/open.server.ts";
import { MIN_MISSING_TO_DOUBT, rowsInDoubt } from "#app/core/product-db/size.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { loans, productGrants } from "#db/schema/product.ts";
import { PRODUCT_KINDS } from "./kinds.ts";

const BATCH = 2000;

/** With more payers absent than this, the set-up is wrong whatever the product's size. */
const MAX_ABSENT = 2000;

/**
 * The accounts that pay, or of which we hold something from the product, and for which the query
 * returns no row. Throws a product error if so many payers are absent that the query must be wrong.
 */
export async function absentAccounts(
  inspector: Inspector,
  catalog: Catalog,
  { database, source }: Product,
): Promise<string[]> {
  const absent: Expected[] = [];
  const payersAmong = (some: Expected[]): Expected[] => some.filter(({ pays }) => pays);
  let [after, payers] = ["", 0];

  while (payersAmong(absent).length <= MAX_ABSENT) {
    const batch = await expectedAccounts(inspector, catalog, after);
    if (batch.length === 0) break;

    const rows = await database.read(
      source,
      batch.map(({ id }) => id),
    );
    absent.push(...batch.filter(({ id }) => !rows.has(id)));
    payers += payersAmong(batch).length;
    after = batch.at(-1)?.id ?? after;
  }

  // Only payers count: deleting free riders is what their findings ask for.
  const missing = payersAmong(absent);
  const tooManyMissing =
    missing.length > MAX_ABSENT ||
    (missing.length >= MIN_MISSING_TO_DOUBT && missing.length > payers / 4);
  await rowsInDoubt.write(inspector, tooManyMissing);
  if (!tooManyMissing) return absent.map(({ id }) => id);

  throw productError(
    `The product query has no row for ${missing.length} of ${payers} paying accounts, such as ${missing[0]?.id}. Check that account_id is the id that Stripe's metadata holds, and that the query leaves nobody out.`,
  );
}

/** The paying customers that nothing links to an account. */
export const countUnlinkedPayers = (inspector: Inspector, catalog: Catalog): Promise<number> =>
  inspector.db.$count(entitlements, and(subscribes(catalog), exists(placeholderLink(inspector))));

const subscribes = (catalog: Catalog): SQL | undefined =>
  and(
    inArray(entitlements.source, ["plan", "trial", "grace"]),
    inArray(entitlements.status, ["active", "trialing", "past_due", "paused"]),
    ne(entitlements.plan, catalog.defaultPlan?.key ?? ""),
  );

const placeholderLink = ({ db }: Inspector): SQLWrapper =>
  db
    .select()
    .from(links)
    .where(and(eq(links.accountId, entitlements.accountId), eq(links.source, "none")));

interface Expected {
  id: string;
  pays: boolean;
}

function expectedAccounts(
  inspector: Inspector,
  catalog: Catalog,
  after: string,
): Promise<Expected[]> {
  const { db } = inspector;
  const { accountId } = entitlements;
  const placeholder = placeholderLink(inspector);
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
  const grant = db.select().from(productGrants).where(eq(productGrants.accountId, accountId));
  const loan = db.select().from(loans).where(eq(loans.accountId, accountId));
  // A purchase alone does not count as paying, since many who bought once have since left.
  const hasPaid = and(
    eq(entitlements.source, "plan"),
    ne(entitlements.plan, catalog.defaultPlan?.key ?? ""),
    notExists(placeholder),
  );
  const pays = and(subscribes(catalog), notExists(placeholder));

  return db
    .select({ id: accountId, pays: sql<boolean>`(${pays}) is true` })
    .from(entitlements)
    .where(
      and(gt(accountId, after), or(pays, hasPaid, exists(finding), exists(grant), exists(loan))),
    )
    .orderBy(accountId)
    .limit(BATCH);
}
