import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { lockCustomers, relink } from "../relink.server.ts";
import { sessionsToCheck, withCheckouts } from "./checkouts.ts";
import { checkReferences, REFERENCE_PATIENCE } from "./references.server.ts";
import { linkRules } from "./rules.ts";

interface Rechecked {
  /** Those that a reference has now been found to name. */
  accountIds: string[];
  /** A reference still names no account, or the product did not answer. */
  isAnyOpen: boolean;
}

/** Asks the product again about a customer's references: an account may come after its checkout. */
export async function recheckReferences(
  inspector: Inspector,
  catalog: Catalog,
  customerId: string,
): Promise<Rechecked> {
  const [known] = await inspector.db.select().from(customers).where(eq(customers.id, customerId));
  if (!known || !linkRules(catalog).readsReference) return { accountIds: [], isAnyOpen: false };

  const open = sessionsToCheck(known);
  const checked = await checkReferences(inspector, catalog, open, REFERENCE_PATIENCE);

  if (!isDeepStrictEqual(withCheckouts(known.checkouts, checked), known.checkouts)) {
    await transact(inspector, async (tx) => {
      const answered = (await lockCustomers(tx, [customerId])).map((one) => ({
        ...one,
        checkouts: withCheckouts(one.checkouts, checked),
      }));
      await relink(tx, answered, { kind: "link" });
    });
  }

  const accountIds = checked.flatMap(({ accountId }) => accountId ?? []);
  return { accountIds, isAnyOpen: accountIds.length < checked.length };
}
