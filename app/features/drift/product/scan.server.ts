import { and, like, lt } from "drizzle-orm";
import { copyAllMembers } from "#app/core/accounts/members/copy.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { withStoredCustomers } from "#app/core/product-db/customers.server.ts";
import { productError } from "#app/core/product-db/errors.ts";
import { isAttached, openProduct, type Product } from "#app/core/product-db/open.server.ts";
import { passOver } from "#app/core/product-db/pass.server.ts";
import { type ProductAccount, toProductAccount } from "#app/core/product-db/product-account.ts";
import { rememberSize, rowsInDoubt, sizeError } from "#app/core/product-db/size.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { stripeChanges } from "#db/schema/product.ts";
import { isOutsideError } from "../repair/jobs.server.ts";
import { reconcileFromRecord } from "../repair/reconcile.server.ts";
import { absentAccounts } from "./absent.server.ts";
import { assess } from "./assess.server.ts";
import type { Assessment } from "./assessment.ts";
import { linkAccounts } from "./link.server.ts";
import { isMappingTrusted } from "./mapping-trust.server.ts";
import { matchAllByEmail } from "./match-email.server.ts";
import { gatherSuspects } from "./suspects.server.ts";
import { addToTally, emptyTally } from "./tally.ts";
import { judgeMapping, type MappingVerdict } from "./verdict.server.ts";

export interface ProductPass {
  complete: boolean;
  problem: string | null;
  rows: number;
}

interface Watchers {
  onProgress?: (rows: number) => unknown;
  /** Called once every row has been read. Its problems are not among those of the pass. */
  onVerdict?: (verdict: MappingVerdict) => void;
}

const REREAD_AT_ONCE = 500;

/** Registers the product's accounts and the customers that they name. Stripe is not read. */
export function linkProductAccounts(inspector: Inspector): Promise<ProductPass> {
  return runPass(inspector, async (catalog, product, onRows) => {
    const { unreadable } = await passOver(inspector, product, catalog, async (batch) => {
      await linkAccounts(inspector, batch.accounts, { shared: batch.shared });
      onRows(batch.rows);
    });
    return [unreadable, await copyAllMembers(inspector, catalog)];
  });
}

/** Compares every account with its rows, and brings the findings up to date. */
export function compareWithProduct(
  inspector: Inspector,
  { onProgress, onVerdict }: Watchers = {},
): Promise<ProductPass> {
  return runPass(inspector, async (catalog, product, onRows) => {
    const isTrusted = await isMappingTrusted(inspector, catalog);
    const suspects = gatherSuspects(inspector, catalog);
    const tally = emptyTally();
    const held: string[] = [];
    let shared = new Map<string, string[]>();
    let rows = 0;

    async function record(assessments: Assessment[]): Promise<void> {
      for (const one of await reconcileFromRecord(inspector, catalog, assessments))
        await suspects.add(one);
    }

    async function consider(products: Map<string, ProductAccount | null>): Promise<void> {
      const ready: Assessment[] = [];
      for (const one of await assess(inspector, catalog, products, { shared })) {
        addToTally(tally, one);
        if (isTrusted || !restsOnMapping(one)) ready.push(one);
        else held.push(one.account.accountId);
      }
      await record(ready);
    }

    await forgetUnlinkedChanges(inspector);
    await matchAllByEmail(inspector, catalog, product);

    // First, since too many absent rows mean that none of the others can be trusted either.
    const absent = await absentAccounts(inspector, catalog, product);
    await consider(new Map(absent.map((id) => [id, null])));

    const { unreadable } = await passOver(inspector, product, catalog, async (batch) => {
      ({ shared, rows } = batch);
      // Again, because a row that names only a subscription links once Stripe has been read.
      await linkAccounts(inspector, batch.accounts, { shared });
      await consider(new Map(batch.accounts.map((account) => [account.id, account])));

      onRows(rows);
      await onProgress?.(rows);
    });

    const verdict = await judgeMapping(inspector, catalog, product.source, tally);
    onVerdict?.(verdict);
    while (!verdict.doubtsRows && held.length > 0) {
      const products = await reread(inspector, catalog, product, held.splice(0, REREAD_AT_ONCE));
      await record(await assess(inspector, catalog, products, { shared }));
    }

    return [unreadable, ...(await suspects.confirm(() => onProgress?.(rows)))];
  });
}

/** It would raise or resolve a confirmed finding. A question is safe, and names the edit to make. */
const restsOnMapping = ({ observations, stored }: Assessment): boolean =>
  observations.some(({ doubt }) => !doubt) ||
  stored.findings.some(({ doubt, confirmedBy }) => !doubt || confirmedBy);

async function reread(
  inspector: Inspector,
  catalog: Catalog,
  { database, source }: Product,
  ids: string[],
): Promise<Map<string, ProductAccount | null>> {
  const rows = await database.read(source, ids);
  const found = await withStoredCustomers(
    inspector,
    [...rows].map(([id, raws]) => toProductAccount(catalog, id, raws)),
  );
  const accounts = new Map(found.map((account) => [account.id, account]));
  return new Map(ids.map((id) => [id, accounts.get(id) ?? null]));
}

/** A customer that has found no account in a day is older drift when it does. */
async function forgetUnlinkedChanges({ db, now }: Inspector): Promise<void> {
  const { accountId, seenAt } = stripeChanges;
  await db
    .delete(stripeChanges)
    .where(and(like(accountId, "cus\\_%"), lt(seenAt, later(now(), -DAY))));
}

/** Runs `work`, which returns its problems, only on a source that can be trusted. */
async function runPass(
  inspector: Inspector,
  work: (
    catalog: Catalog,
    product: Product,
    onRows: (rows: number) => void,
  ) => Promise<(string | null)[]>,
): Promise<ProductPass> {
  const catalog = await catalogInForce(inspector);
  let rows = 0;
  if (!isAttached(inspector, catalog)) return { complete: true, problem: null, rows };

  try {
    const product = await trustedProduct(inspector, catalog);
    const errors = await work(catalog, product, (read) => {
      rows = read;
    });
    const problem = errors.filter(Boolean).join(" ") || null;
    return { complete: problem === null, problem, rows };
  } catch (error) {
    if (!isOutsideError(error)) throw error;
    return { complete: false, problem: error.message, rows };
  }
}

async function trustedProduct(inspector: Inspector, catalog: Catalog): Promise<Product> {
  const product = await openProduct(inspector, catalog, { fresh: true });
  const { database, source } = product;
  const { accounts: size } = await database.count(source);

  const error = await sizeError(inspector, source, size);
  if (error) {
    await rowsInDoubt.write(inspector, true);
    throw productError(`${error} Nothing was compared; run \`doctor\`.`);
  }
  await rememberSize(inspector, source, size);
  return product;
}
