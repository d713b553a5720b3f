import type { Catalog } from "#app/catalog/catalog.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { identifier, plural } from "#app/values/text.ts";
import { inProduct, TIMEOUTS } from "./connection.server.ts";
import {
  describeUnreadable,
  type ProductAccount,
  toProductAccount,
  type UnreadableValue,
} from "./product-account.ts";
import { sharedCustomers, streamRows } from "./rows.server.ts";
import type { ProductSource } from "./source.server.ts";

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

/**
 * Streams every account through `visit`, holding one batch at a time. A transaction stays open
 * on the product meanwhile, so `visit` must never wait on Stripe. Throws a product fault.
 */
export async function passOver(
  inspector: Inspector,
  catalog: Catalog,
  source: ProductSource,
  visit: (batch: Batch) => Promise<void> | void,
): Promise<PassSummary> {
  const examples: UnreadableValue[] = [];
  let [rows, unreadable] = [0, 0];
  const report = (value: UnreadableValue): void => {
    unreadable += 1;
    if (examples.length < EXAMPLES) examples.push(value);
  };

  const failure = await inProduct(inspector, TIMEOUTS.pass, async (session) => {
    const shared = await sharedCustomers(session, source);

    for await (const batch of streamRows(session, source)) {
      const accounts = [...batch].flatMap(([id, raws]) => {
        rows += raws.length;
        if (id !== null && identifier.safeParse(id).data === id) {
          return toProductAccount(catalog, id, raws);
        }
        report({ accountId: null, column: "account_id", value: id });
        return [];
      });
      for (const value of accounts.flatMap((account) => account.unreadable)) report(value);

      try {
        await visit({ accounts, shared, rows });
      } catch (error) {
        // Carried out of the transaction, where it would be taken for a fault of the product's.
        return { error };
      }
    }
    return undefined;
  });
  if (failure) throw failure.error;

  const listed = examples.map(describeUnreadable).join("; ");
  return {
    unreadable:
      unreadable > 0 ? `${plural(unreadable, "value")} could not be read: ${listed}.` : null,
  };
}
