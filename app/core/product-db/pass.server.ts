import type { Catalog } from "#app/core/catalog/catalog.ts";
import { identifier, plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { sharedCustomers, withStoredCustomers } from "./customers.server.ts";
import type { Product } from "./open.server.ts";
import {
  describeUnreadable,
  type ProductAccount,
  type RawRow,
  toProductAccount,
  type UnreadableValue,
} from "./product-account.ts";

const ACCOUNTS_A_BATCH = 500;
const EXAMPLES = 3;

interface Batch {
  accounts: ProductAccount[];
  /** Every customer that several accounts name, in this batch or not. */
  shared: Map<string, string[]>;
  /** Rows read so far. */
  rows: number;
}

interface PassSummary {
  /** What could not be read, with examples; null if everything could. */
  unreadable: string | null;
}

/** Takes every account through `visit`, a batch at a time. Throws a product error. */
export async function passOver(
  inspector: Inspector,
  product: Product,
  catalog: Catalog,
  visit: (batch: Batch) => Promise<void> | void,
): Promise<PassSummary> {
  const examples: UnreadableValue[] = [];
  let [rows, unreadable] = [0, 0];
  const report = (value: UnreadableValue): void => {
    unreadable += 1;
    if (examples.length < EXAMPLES) examples.push(value);
  };

  const { database, source } = product;
  const shared = await sharedCustomers(inspector, product);
  if ((await database.count(source)).rowsWithoutId > 0) {
    report({ accountId: null, column: "account_id", value: null });
  }

  for await (const batch of everyBatch(product)) {
    const accounts = batch.flatMap(([id, raws]) => {
      rows += raws.length;
      if (identifier.safeParse(id).data === id) return toProductAccount(catalog, id, raws);

      report({ accountId: null, column: "account_id", value: id });
      return [];
    });
    for (const value of accounts.flatMap((account) => account.unreadable)) report(value);

    await visit({ accounts: await withStoredCustomers(inspector, accounts), shared, rows });
  }

  const listed = examples.map(describeUnreadable).join("; ");
  return {
    unreadable:
      unreadable > 0 ? `${plural(unreadable, "value")} could not be read: ${listed}.` : null,
  };
}

/**
 * Each page is a transaction of its own. One held for the whole pass would make a migration of the
 * product's wait for it, and every query of the product's wait behind that.
 */
export async function* everyBatch({
  database,
  source,
}: Product): AsyncGenerator<[accountId: string, rows: RawRow[]][]> {
  let after: string | undefined;

  do {
    const page = [...(await database.page(source, after))];
    after = page.at(-1)?.[0];
    while (page.length > 0) yield page.splice(0, ACCOUNTS_A_BATCH);
  } while (after !== undefined);
}
