import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { productError, readTransaction, TIMEOUTS } from "#app/core/product-db/connection.server.ts";
import { passOver } from "#app/core/product-db/pass.server.ts";
import { countAccounts } from "#app/core/product-db/rows.server.ts";
import { rememberSize, rowsInDoubt, sizeError } from "#app/core/product-db/size.server.ts";
import {
  isAttached,
  type ProductSource,
  productSource,
} from "#app/core/product-db/source.server.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { absentAccounts } from "./absent.server.ts";
import { type Assessment, assess, recordFindings } from "./assess.server.ts";
import { EXAMINE_QUEUE, examineAccount, examineJob, isOutsideError } from "./examine.server.ts";
import { linkAccounts } from "./link.server.ts";

export interface ProductPass {
  complete: boolean;
  problem: string | null;
  rows: number;
}

type Progress = (rows: number) => Promise<unknown> | unknown;

/** Each confirmation reads Stripe. Beyond this many, jobs take them over and the scan ends. */
const CONFIRMED_IN_SCAN = 500;

/** Registers the product's accounts and the customers that they name. Stripe is not read. */
export function linkProductAccounts(inspector: Inspector): Promise<ProductPass> {
  return runPass(inspector, async (catalog, source, onRows) => {
    const { unreadable } = await passOver(inspector, catalog, source, async (batch) => {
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
  return runPass(inspector, async (catalog, source, onRows) => {
    const suspects = new Map<string, { seekSharers: boolean }>();
    let [deferred, rows] = [0, 0];

    async function consider(assessments: Assessment[]): Promise<void> {
      await recordFindings(inspector, assessments, "standing");

      for (const one of assessments.filter(needsFreshReads)) {
        const { accountId } = one;
        const options = { seekSharers: Boolean(one.sharedCustomers?.size) };
        if (suspects.size < CONFIRMED_IN_SCAN * (isCritical(one) ? 2 : 1)) {
          suspects.set(accountId, options);
          continue;
        }
        const queued = { key: accountId, queue: EXAMINE_QUEUE };
        await examineJob.enqueue(inspector, { accountId, ...options }, queued);
        deferred += 1;
      }
    }

    // First, since too many absent rows mean that none of the others can be trusted either.
    const absent = new Map((await absentAccounts(inspector, source)).map((id) => [id, null]));
    await consider(await assess(inspector, catalog, absent, new Map()));

    const { unreadable } = await passOver(inspector, catalog, source, async (batch) => {
      // Again, because a row that names only a subscription links once Stripe has been read.
      await linkAccounts(inspector, batch.accounts, { shared: batch.shared });
      const products = new Map(batch.accounts.map((account) => [account.id, account]));
      await consider(await assess(inspector, catalog, products, batch.shared));

      rows = batch.rows;
      onRows(rows);
      await onProgress?.(rows);
    });

    const failure = await confirm(inspector, catalog, suspects, () => onProgress?.(rows));
    const waiting = `${plural(deferred, "more account")} will be checked against Stripe in the background.`;
    return [unreadable, failure, deferred > 0 ? waiting : null];
  });
}

const needsFreshReads = ({ unconfirmed, unreadCustomerIds }: Assessment): boolean =>
  unconfirmed.length > 0 || unreadCustomerIds.length > 0;

const isCritical = ({ unconfirmed }: Assessment): boolean =>
  unconfirmed.some(({ kind }) => FINDING_KINDS[kind].severity === "critical");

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
      await examineAccount(inspector, catalog, accountId, options);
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
    source: ProductSource,
    onRows: (rows: number) => void,
  ) => Promise<(string | null)[]>,
): Promise<ProductPass> {
  const catalog = await catalogInForce(inspector);
  let rows = 0;
  if (!isAttached(inspector, catalog)) return { complete: true, problem: null, rows };

  try {
    const source = await trustedSource(inspector, catalog);
    const errors = await work(catalog, source, (read) => {
      rows = read;
    });
    const problem = errors.filter(Boolean).join(" ") || null;
    return { complete: problem === null, problem, rows };
  } catch (error) {
    if (!isOutsideError(error)) throw error;
    return { complete: false, problem: error.message, rows };
  }
}

async function trustedSource(inspector: Inspector, catalog: Catalog): Promise<ProductSource> {
  const source = await productSource(inspector, catalog, { fresh: true });
  const size = await readTransaction(inspector, TIMEOUTS.pass, (session) =>
    countAccounts(session, source),
  );

  const error = await sizeError(inspector, source, size);
  if (error) {
    await rowsInDoubt.write(inspector, true);
    throw productError(`${error} Nothing was compared; run \`doctor\`.`);
  }
  await rememberSize(inspector, source, size);
  return source;
}
