import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { ProductSource } from "#app/core/product-db/database.ts";
import { isProductError, isSchemaError } from "#app/core/product-db/errors.ts";
import {
  describeFirst,
  describeHiddenTables,
  type Product,
  productDatabases,
  queriesOf,
} from "#app/core/product-db/open.server.ts";
import { passOver } from "#app/core/product-db/pass.server.ts";
import { COLUMNS, type ProductRow, usageColumn } from "#app/core/product-db/product-account.ts";
import { rowsInDoubt, sizeError } from "#app/core/product-db/size.server.ts";
import { planOrAddonNamed } from "#app/core/product-db/vocabulary.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { didYouMean, plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { readFollowStatus } from "../repair/follow.server.ts";
import { otherQueryErrors } from "./check-queries.server.ts";
import { checkWrite } from "./check-write.server.ts";
import { error, type SetupError, warning } from "./setup-error.ts";

interface ProductCheck {
  /** False if neither PRODUCT_DATABASE_URL nor `product` is given, which is no fault. */
  configured: boolean;
  /** Null if the query could not be run. */
  accounts: number | null;
  columns: string[];
  faults: SetupError[];
}

/** Checks the connection, the query, its values and the write statement. It reads every row. */
export async function checkProduct(inspector: Inspector, draft?: Catalog): Promise<ProductCheck> {
  const catalog = draft ?? (await catalogInForce(inspector));
  const hasUrl = Boolean(inspector.settings.PRODUCT_DATABASE_URL);
  const stopped = (...faults: SetupError[]): ProductCheck => ({
    configured: hasUrl || Boolean(catalog.product),
    accounts: null,
    columns: [],
    faults,
  });

  if (!catalog.product) {
    if (!hasUrl) return stopped();
    const problem = "PRODUCT_DATABASE_URL is set, but inspector.yaml has no `product`.";
    return stopped(
      warning(problem, "Add `product.preset` or `product.query`; `init` proposes one."),
    );
  }
  if (!hasUrl) {
    const problem = "inspector.yaml has a `product`, but PRODUCT_DATABASE_URL is not set.";
    return stopped(
      error(problem, "Set it to the product's database, with a role that can only read."),
    );
  }

  try {
    const database = productDatabases.read(inspector);
    const source = await describeFirst(database, queriesOf(catalog, database.dialect));
    if (source.hiddenTables.length > 0) {
      const fix = `Run \`alter role ROLE bypassrls\`, or for each table \`create policy inspector on ${source.hiddenTables[0]} for select to ROLE using (true)\`.`;
      return stopped(error(describeHiddenTables(source.hiddenTables), fix));
    }

    const { accounts, faults } = await checkRows(inspector, catalog, { database, source });
    faults.push(
      ...columnErrors(catalog, source),
      ...(await indexErrors({ database, source }, accounts)),
      ...(await otherQueryErrors(catalog, { database, source })),
      ...(await writeErrors(inspector, catalog)),
    );
    return { configured: true, accounts, columns: source.columns, faults };
  } catch (cause) {
    if (!isProductError(cause)) throw cause;
    const fix = isSchemaError(cause)
      ? "Correct `product` in inspector.yaml, or grant the role `select` on the tables that it reads."
      : "Check PRODUCT_DATABASE_URL, and run the query by hand as that role.";
    return stopped(error(cause.message, fix));
  }
}

function* columnErrors(catalog: Catalog, { columns }: ProductSource): Generator<SetupError> {
  const limits = catalog.features.filter(({ type }) => type === "limit");
  const known = [...COLUMNS, ...limits.map(({ key }) => usageColumn(key))];

  // A preset's query has further columns for its own write.
  for (const column of catalog.product?.preset
    ? []
    : columns.filter((name) => !known.includes(name))) {
    const problem = `The query's column ${column} is ignored.${didYouMean(column, known)}`;
    yield warning(problem, `Remove it, or name it one of ${known.join(", ")}.`);
  }

  const locksByDate = catalog.product?.locks_at_period_end;
  if (locksByDate && !columns.includes("period_end")) {
    const problem = "`product.locks_at_period_end` is set, but the query returns no period_end.";
    yield error(problem, "Return the date on which the product locks as `period_end`.");
  }
  if (
    !locksByDate &&
    !["plan", "status", "has_access"].some((column) => columns.includes(column))
  ) {
    const problem = "The query does not say who has access, so a locked payer cannot be found.";
    yield warning(problem, "Return `status`, `plan` or `has_access`.");
  }
}

const WORDS_SHOWN = 5;

async function checkRows(
  inspector: Inspector,
  catalog: Catalog,
  product: Product,
): Promise<{ accounts: number; faults: SetupError[] }> {
  const strange = { plan: new Map<string, string>(), status: new Map<string, string>() };
  let accounts = 0;

  function noteWords(accountId: string, { plan, status, raw }: ProductRow): void {
    const note = (words: Map<string, string>, word: string): void => {
      if (words.size < WORDS_SHOWN && !words.has(word)) words.set(word, accountId);
    };
    // A Stripe id is matched through the account's own subscription.
    const isKnownPlan =
      !plan || /^(price|prod)_/.test(plan) || planOrAddonNamed(catalog, plan) !== undefined;
    if (!isKnownPlan) note(strange.plan, plan);
    if (status && !KNOWN_STATUSES.includes(status)) note(strange.status, raw.status ?? status);
  }

  const { unreadable } = await passOver(inspector, product, catalog, (batch) => {
    accounts += batch.accounts.length;
    for (const { id, rows } of batch.accounts) for (const row of rows) noteWords(id, row);
  });

  const listed = (words: Map<string, string>): string =>
    [...words].map(([word, id]) => `${JSON.stringify(word)} (account ${id})`).join(", ");
  const faults = await sizeErrors(inspector, product.source, accounts);

  if (unreadable)
    faults.push(error(unreadable, "Correct those rows, or convert them in the query."));
  if (strange.plan.size > 0) {
    const problem = `The catalogue has no plan for ${listed(strange.plan)}.`;
    faults.push(
      warning(
        problem,
        "Add the plan, or name the plan that the word stands for under `product.plans`.",
      ),
    );
  }
  if (strange.status.size > 0) {
    const problem = `Stripe has no status ${listed(strange.status)}. It counts as locked.`;
    faults.push(warning(problem, "Give Stripe's word for it under `product.statuses`."));
  }
  return { accounts, faults };
}

async function sizeErrors(
  inspector: Inspector,
  source: ProductSource,
  accounts: number,
): Promise<SetupError[]> {
  const fix = "Check that PRODUCT_DATABASE_URL names the right database, and the query's `where`.";
  const collapse = await sizeError(inspector, source, accounts);

  if (collapse) {
    return [error(collapse, `${fix} If the drop is meant, edit the query or wait seven days.`)];
  }
  if (accounts === 0) return [error("The product query returns no rows.", fix)];
  if (!(await rowsInDoubt.read(inspector))) return [];

  const problem = "The last scan found too many rows missing to compare them.";
  return [
    warning(problem, "Check that account_id is the id in Stripe's metadata, and scan again."),
  ];
}

/** Below this, a whole table is read about as fast as an index. */
const ACCOUNTS_THAT_NEED_AN_INDEX = 1000;

async function indexErrors({ database, source }: Product, accounts: number): Promise<SetupError[]> {
  if (accounts < ACCOUNTS_THAT_NEED_AN_INDEX) return [];

  const [row] = await database.sample(source, 1);
  const scanned = row?.account_id ? await database.fullScans(source, row.account_id) : null;
  if (!scanned) return [];

  const problem = `Reading one of the ${plural(accounts, "account")} reads all of ${scanned.join(", ") || "a table"}.`;
  return [
    warning(problem, "Return account_id without a cast, and index the columns that join on it."),
  ];
}

async function writeErrors(inspector: Inspector, catalog: Catalog): Promise<SetupError[]> {
  const write = catalog.product?.write;
  if (!inspector.settings.PRODUCT_WRITE_DATABASE_URL) {
    const problem = "`product.write` is given, but PRODUCT_WRITE_DATABASE_URL is not set.";
    return write ? [error(problem, "Set it, with a role that may make the write.")] : [];
  }
  if (!write) {
    const problem = "PRODUCT_WRITE_DATABASE_URL is set, but inspector.yaml has no `product.write`.";
    return [warning(problem, "Add `product.write`, or unset the variable.")];
  }

  try {
    await checkWrite(inspector, catalog);
  } catch (cause) {
    if (!isProductError(cause)) throw cause;
    const fix =
      "Correct `product.write`. The role in PRODUCT_WRITE_DATABASE_URL must be able both to make the write and to run the query.";
    return [error(`A repair would fail. ${cause.message}`, fix)];
  }

  const { state, waiting } = await readFollowStatus(inspector);
  if (state !== "stopped") return [];
  const problem = `Follow mode has stopped, with ${plural(waiting, "downgrade")} waiting.`;
  return [error(problem, "Review them on the Drift page, and resume.")];
}
