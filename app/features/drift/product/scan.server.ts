import { and, like, lt } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { productError } from "#app/core/product-db/errors.ts";
import { isAttached, openProduct, type Product } from "#app/core/product-db/open.server.ts";
import { passOver } from "#app/core/product-db/pass.server.ts";
import { rememberSize, rowsInDoubt, sizeError } from "#app/core/product-db/size.server.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { stripeChanges } from "#db/schema/product.ts";
import { compareJob, isOutsideError, reconcileUnattended } from "../repair/jobs.server.ts";
import { reconcileFromRecord } from "../repair/reconcile.server.ts";
import { absentAccounts } from "./absent.server.ts";
import { assess } from "./assess.server.ts";
import { type Assessment, newObservations } from "./assessment.ts";
import { linkAccounts } from "./link.server.ts";
import { matchAllByEmail } from "./match-email.server.ts";

export interface ProductPass {
  complete: boolean;
  problem: string | null;
  rows: number;
}

type Progress = (rows: number) => Promise<unknown> | unknown;

/** Each confirmation reads Stripe. Beyond this many, jobs take them over and the scan ends. */
const CONFIRMED_IN_SCAN = 500;

/** One at a time, so that they take one worker and one connection of the product's. */
const OVERFLOW_QUEUE = "product_comparisons";

/** Registers the product's accounts and the customers that they name. Stripe is not read. */
export function linkProductAccounts(inspector: Inspector): Promise<ProductPass> {
  return runPass(inspector, async (catalog, product, onRows) => {
    const { unreadable } = await passOver(inspector, product, catalog, async (batch) => {
      await linkAccounts(inspector, batch.accounts, { shared: batch.shared });
      onRows(batch.rows);
    });
    return [unreadable];
  });
}

/** Compares every account with its rows, and brings the findings up to date. */
export function compareWithProduct(
  inspector: Inspector,
  { onProgress }: { onProgress?: Progress } = {},
): Promise<ProductPass> {
  return runPass(inspector, async (catalog, product, onRows) => {
    const suspects = new Map<string, { seekSharers: boolean }>();
    let [deferred, rows] = [0, 0];

    async function consider(assessments: Assessment[]): Promise<void> {
      for (const one of await reconcileFromRecord(inspector, catalog, assessments)) {
        const { accountId, sharedCustomers } = one.account;
        const options = { seekSharers: Boolean(sharedCustomers?.size) };
        if (suspects.size < CONFIRMED_IN_SCAN * (isCritical(one) ? 2 : 1)) {
          suspects.set(accountId, options);
          continue;
        }
        const queued = { key: accountId, queue: OVERFLOW_QUEUE };
        await compareJob.enqueue(inspector, { accountId, ...options }, queued);
        deferred += 1;
      }
    }

    await forgetUnlinkedChanges(inspector);
    await matchAllByEmail(inspector, catalog, product);

    // First, since too many absent rows mean that none of the others can be trusted either.
    const absent = new Map(
      (await absentAccounts(inspector, catalog, product)).map((id) => [id, null]),
    );
    await consider(await assess(inspector, catalog, absent));

    const { unreadable } = await passOver(inspector, product, catalog, async (batch) => {
      // Again, because a row that names only a subscription links once Stripe has been read.
      await linkAccounts(inspector, batch.accounts, { shared: batch.shared });
      const products = new Map(batch.accounts.map((account) => [account.id, account]));
      await consider(await assess(inspector, catalog, products, { shared: batch.shared }));

      rows = batch.rows;
      onRows(rows);
      await onProgress?.(rows);
    });

    const failure = await confirm(inspector, catalog, suspects, () => onProgress?.(rows));
    const waiting = `${plural(deferred, "more account")} will be checked against Stripe in the background.`;
    return [unreadable, failure, deferred > 0 ? waiting : null];
  });
}

/** A customer that has found no account in a day is older drift when it does. */
async function forgetUnlinkedChanges({ db, now }: Inspector): Promise<void> {
  const { accountId, seenAt } = stripeChanges;
  await db
    .delete(stripeChanges)
    .where(and(like(accountId, "cus\\_%"), lt(seenAt, later(now(), -DAY))));
}

const isCritical = (seen: Assessment): boolean =>
  newObservations(seen).some(({ kind }) => FINDING_KINDS[kind].severity === "critical");

/** After this many failures in a row, it is the service that is down and not one account. */
const FAILURES_IN_A_ROW = 3;

/** Returns what kept any suspect from being confirmed. */
async function confirm(
  inspector: Inspector,
  catalog: Catalog,
  suspects: Map<string, { seekSharers: boolean }>,
  onEach: () => unknown,
): Promise<string | null> {
  let problem: string | null = null;
  let failures = 0;

  for (const [accountId, options] of suspects) {
    try {
      await reconcileUnattended(inspector, catalog, accountId, options);
      failures = 0;
    } catch (error) {
      if (!isOutsideError(error)) throw error;
      problem ??= `A difference on account ${accountId} could not be confirmed. ${error.message}`;
      failures += 1;
      if (failures === FAILURES_IN_A_ROW) break;
    }
    await onEach();
  }
  return problem;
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
