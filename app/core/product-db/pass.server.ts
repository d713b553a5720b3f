import type { Catalog } from "#app/core/catalog/catalog.ts";
import { identifier, plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type ProductSession, readTransaction, TIMEOUTS } from "./connection.server.ts";
import {
  describeUnreadable,
  type ProductAccount,
  type RawRow,
  toProductAccount,
  type UnreadableValue,
} from "./product-account.ts";
import { hasRowWithoutId, rowsAfter, sharedCustomers } from "./rows.server.ts";
import type { ProductSource } from "./source.server.ts";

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

/** Takes every account through `visit`, a batch at a time. Throws a product fault. */
export async function passOver(
  inspector: Inspector,
  catalog: Catalog,
  source: ProductSource,
  context: (batch: Batch) => Promise<void> | void,
): Promise<PassSummary> {
  const examples: UnreadableValue[] = [];
  let [rows, unreadable] = [0, 0];
  const report = (value: UnreadableValue): void => {
    unreadable += 1;
    if (examples.length < EXAMPLES) examples.push(value);
  };

  const shared = await ask(inspector, (session) => sharedCustomers(session, source));
  if (await ask(inspector, (session) => hasRowWithoutId(session, source))) {
    report({ accountId: null, column: "account_id", value: null });
  }

  for await (const batch of everyBatch(inspector, source)) {
    const accounts = batch.flatMap(([id, raws]) => {
      rows += raws.length;
      if (identifier.safeParse(id).data === id) return toProductAccount(catalog, id, raws);

      report({ accountId: null, column: "account_id", value: id });
      return [];
    });
    for (const value of accounts.flatMap((account) => account.unreadable)) report(value);

    await context({ accounts, shared, rows });
  }

  const listed = examples.map(describeUnreadable).join("; ");
  return {
    unreadable:
      unreadable > 0 ? `${plural(unreadable, "value")} could not be read: ${listed}.` : null,
  };
}

const ask = <T>(inspector: Inspector, work: (session: ProductSession) => Promise<T>): Promise<T> =>
  readTransaction(inspector, TIMEOUTS.pass, work);

/**
 * Each page is a transaction of its own. One held for the whole pass would make a migration of the
 * product's wait for it, and every query of the product's wait behind that.
 */
async function* everyBatch(
  inspector: Inspector,
  source: ProductSource,
): AsyncGenerator<[accountId: string, rows: RawRow[]][]> {
  let after: string | undefined;

  do {
    const page = [...(await ask(inspector, (session) => rowsAfter(session, source, after)))];
    after = page.at(-1)?.[0];
    while (page.length > 0) yield page.splice(0, ACCOUNTS_A_BATCH);
  } while (after !== undefined);
}
