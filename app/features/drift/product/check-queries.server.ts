// `doctor`'s checks of the queries beside `product.query`.
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { describeHiddenTables, type Product } from "#app/core/product-db/open.server.ts";
import { MEMBER_COLUMNS } from "#app/core/product-db/product-account.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { andList, didYouMean } from "#app/platform/lib/text.ts";
import { error, type SetupError, warning } from "./setup-error.ts";

const QUERIES = {
  references: { needed: "reference", columns: ["account_id", "reference"] },
  members: { needed: "email", columns: MEMBER_COLUMNS },
};

const SAMPLED_ROWS = 200;

export async function otherQueryErrors(catalog: Catalog, product: Product): Promise<SetupError[]> {
  const errors = [
    ...(await queryErrors(product, "references", catalog.product?.references)),
    ...(await queryErrors(product, "members", catalog.product?.members)),
  ];

  if (catalog.accounts.match_email && !product.source.columns.includes("email")) {
    const problem = "`accounts.match_email` is set, but the product query returns no email.";
    errors.push(error(problem, "Return the account's address as `email`."));
  }
  if (catalog.product?.references && catalog.accounts.checkout_reference === "ignore") {
    const problem =
      "`product.references` is not used while `accounts.checkout_reference` is `ignore`.";
    errors.push(warning(problem, "Remove one of the two."));
  }
  return errors;
}

async function queryErrors(
  { database, source: accounts }: Product,
  setting: keyof typeof QUERIES,
  query: string | undefined,
): Promise<SetupError[]> {
  if (!query) return [];
  const { needed, columns } = QUERIES[setting];
  const name = `\`product.${setting}\``;
  const fix = `Make it return ${andList(columns)}, from tables that the role may read.`;

  try {
    const source = await database.describe(query);
    if (source.hiddenTables.length > 0) {
      const problem = `${name} would miss rows. ${describeHiddenTables(source.hiddenTables)}`;
      return [error(problem, "Give the role a `select` policy on each, with `using (true)`.")];
    }
    if (!source.columns.includes(needed)) {
      return [error(`${name} returns no column called ${needed}.`, fix)];
    }

    const rows = await database.sample(source, SAMPLED_ROWS);
    const ids = distinct(rows.flatMap((row) => row.account_id ?? []));
    if (ids.length === 0) return [warning(`${name} returns no rows.`, "Check its `where`.")];
    if ((await database.read(accounts, ids)).size === 0) {
      const problem = `${name} names accounts that the product query lacks, such as ${JSON.stringify(ids[0])}.`;
      return [error(problem, "Return the same id as `account_id` in both queries.")];
    }

    return source.columns
      .filter((column) => !columns.includes(column))
      .map((column) =>
        warning(`The column ${column} of ${name} is ignored.${didYouMean(column, columns)}`, fix),
      );
  } catch (cause) {
    if (!isProductError(cause)) throw cause;
    return [error(`${name} cannot be used. ${cause.message}`, fix)];
  }
}
