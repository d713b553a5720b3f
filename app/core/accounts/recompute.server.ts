import { isDeepStrictEqual } from "node:util";
import { and, gt, isNotNull, ne } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { customers } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { rereadReferences } from "./link/recheck-references.server.ts";
import { linkRules } from "./link/rules.ts";
import { MAX_UNNAMED } from "./purchases.ts";
import { readCustomerSoon } from "./recheck.server.ts";
import { lockCustomers, relink } from "./relink.server.ts";

const BATCH = 250;

const CAUSE = { kind: "catalog" } as const;

/** A batch a job, so that a stop or a restart loses no more than one. Stripe is not read. */
const recomputeRecords: Job<{ after?: string }> = defineJob({
  name: "recompute_records",
  payload: z.object({ after: z.string().default("") }),

  async run(inspector, { after }) {
    const { version } = await catalogInForce(inspector);
    const outdated = await inspector.db
      .select({ id: entitlements.accountId })
      .from(entitlements)
      .where(and(gt(entitlements.accountId, after), ne(entitlements.catalogVersion, version)))
      .orderBy(entitlements.accountId)
      .limit(BATCH);

    await transact(inspector, async (tx) => {
      const ids = outdated.map(({ id }) => id);
      await writeEntitlements(tx, ids, CAUSE);
      if (ids.length === BATCH) await recomputeRecords.enqueue(tx, { after: ids.at(-1) });
    });
  },
});

const relinkCustomers: Job<{ after?: string }> = defineJob({
  name: "relink_customers",
  payload: z.object({ after: z.string().default("") }),

  async run(inspector, { after }) {
    const batch = await inspector.db
      .select({ id: customers.id })
      .from(customers)
      .where(and(gt(customers.id, after), isNotNull(customers.accountId)))
      .orderBy(customers.id)
      .limit(BATCH);

    await transact(inspector, async (tx) => {
      const ids = batch.map(({ id }) => id);
      const locked = await lockCustomers(tx, ids);
      await relink(tx, locked, CAUSE);

      // The catalogue may now name a purchase that was dropped for being one of too many.
      for (const { id, purchases } of locked) {
        if (purchases.length >= MAX_UNNAMED) await readCustomerSoon(tx, id);
      }
      if (ids.length === BATCH) await relinkCustomers.enqueue(tx, { after: ids.at(-1) });
    });
  },
});

export const recomputeModule: Module = {
  jobs: [recomputeRecords, relinkCustomers, rereadReferences],
};

export const recomputeAccounts: Listener<"onCatalogChange"> = async (tx, { before, after }) => {
  await recomputeRecords.enqueue(tx, {});
  if (!isDeepStrictEqual(linkRules(before), linkRules(after))) {
    await relinkCustomers.enqueue(tx, {});
  }
  if (before.product?.references !== after.product?.references) {
    await rereadReferences.enqueue(tx, {});
  }
};
