import { isDeepStrictEqual } from "node:util";
import { and, eq, gt, sql } from "drizzle-orm";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { productError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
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

const BATCH = 100;

/**
 * When `product.references` changes, what a reference was taken to mean no longer holds: user 7
 * is not account 7. A batch a job.
 */
export const rereadReferences: Job<{ after?: string }> = defineJob({
  name: "reread_references",
  payload: z.object({ after: z.string().default("") }),
  priority: "background",

  async run(inspector, { after }) {
    const catalog = await catalogInForce(inspector);
    if (!isAttached(inspector, catalog) || !linkRules(catalog).readsReference) return;

    const hasReference = sql`${customers.checkouts} @? '$[*] ? (@.reference != null)'`;
    const batch = await inspector.db
      .select({ id: customers.id, checkouts: customers.checkouts })
      .from(customers)
      .where(and(gt(customers.id, after), hasReference))
      .orderBy(customers.id)
      .limit(BATCH);

    const sessions = batch.flatMap(({ checkouts }) => checkouts.filter((one) => one.reference));
    const checked = await checkReferences(inspector, catalog, sessions, REFERENCE_PATIENCE);
    // The job is tried again, so that an outage unlinks nobody.
    if (checked.some(({ isChecked }) => !isChecked)) {
      throw productError("The product did not say which accounts the references stand for.");
    }

    const answers = new Map(
      checked.map(({ id, accountId }) => [id, { accountId, isChecked: true }]),
    );
    await transact(inspector, async (tx) => {
      const ids = batch.map(({ id }) => id);
      const answered = (await lockCustomers(tx, ids)).map((customer) => ({
        ...customer,
        checkouts: customer.checkouts.map((one) => ({ ...one, ...answers.get(one.id) })),
      }));
      await relink(tx, answered, { kind: "catalog" }, { isCorrection: () => true });
      if (ids.length === BATCH) await rereadReferences.enqueue(tx, { after: ids.at(-1) });
    });
  },
});
