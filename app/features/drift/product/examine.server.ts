import { z } from "zod";
import { syncCustomer } from "#app/core/accounts/sync.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import {
  isProductError,
  productError,
  readTransaction,
  TIMEOUTS,
} from "#app/core/product-db/connection.server.ts";
import { accountIn } from "#app/core/product-db/read.server.ts";
import { hasAnyRow, sharedCustomers } from "#app/core/product-db/rows.server.ts";
import { rowsInDoubt } from "#app/core/product-db/size.server.ts";
import { isAttached, productSource } from "#app/core/product-db/source.server.ts";
import { isStripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import {
  type Assessment,
  assess,
  openFindings,
  recordFindings,
  timeToSettle,
} from "./assess.server.ts";
import { linkAccounts, PRODUCT_LINK } from "./link.server.ts";

/** Reads the account's rows afresh, links what they name, and compares. Throws a product fault. */
export async function lookAtAccount(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  { seekSharers = false } = {},
): Promise<Assessment> {
  const source = await productSource(inspector, catalog, { fresh: true });
  const product = await readTransaction(inspector, TIMEOUTS.lookup, (session) =>
    accountIn(session, source, catalog, accountId),
  );

  const assessWith = async (shared: Map<string, string[]>): Promise<Assessment> => {
    const [one] = await assess(inspector, catalog, new Map([[accountId, product]]), shared);
    if (!one) throw new Error("An account was not assessed.");
    return one;
  };

  if (!product) return assessWith(new Map());
  await linkAccounts(inspector, [product]);
  const alone = await assessWith(new Map());

  // Looking for sharers may read the whole table, so a healthy account is spared it.
  const mayBeShared =
    seekSharers ||
    alone.observations.some(({ kind }) => kind === "access_without_payment") ||
    (await openFindings(inspector, [accountId])).some(({ kind }) => kind === "shared_customer");
  if (!mayBeShared || product.customerIds.length === 0) return alone;

  const shared = await readTransaction(inspector, TIMEOUTS.pass, (session) =>
    sharedCustomers(session, source, product.customerIds),
  );
  await linkAccounts(inspector, [product], { shared });
  return assessWith(shared);
}

/** Reads from Stripe every customer that could be paying for the account. Throws a `StripeFailure`. */
export async function readStripeFor(
  inspector: Inspector,
  { customerIds, unreadCustomerIds, product }: Assessment,
  purpose: ReadPurpose,
): Promise<void> {
  for (const id of customerIds) {
    const cause = unreadCustomerIds.includes(id) ? PRODUCT_LINK : ({ kind: "recheck" } as const);
    await syncCustomer(inspector, id, { cause, purpose, inFull: false });
  }
  if (customerIds.length > 0) return;

  for (const id of product?.subscriptionIds ?? []) {
    const owner = await findOwner(stripeReader(inspector, purpose), {
      type: "subscription",
      id,
    }).catch(tolerate(["missing"], null));
    if (!owner?.customerId) continue;
    await syncCustomer(inspector, owner.customerId, {
      cause: PRODUCT_LINK,
      purpose,
      inFull: false,
    });
  }
}

/**
 * Brings one account's findings up to date. A new one is raised only if it has settled and
 * fresh reads of Stripe and then the row still show it. Throws a product fault or a `StripeFailure`.
 */
export async function examineAccount(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  options: { seekSharers?: boolean } = {},
): Promise<void> {
  const isReady = async (seen: Assessment): Promise<boolean> => {
    const delayMs = seen.unconfirmed.length > 0 ? await timeToSettle(inspector, catalog, seen) : 0;
    if (delayMs > 0) await examineLater(inspector, accountId, delayMs);
    return delayMs === 0;
  };

  const first = await lookAtAccount(inspector, catalog, accountId, options);
  if (!first.product && (first.hasFindings || first.observations.length > 0)) {
    await requireTrustedRows(inspector, catalog);
  }

  const hasNews = first.unconfirmed.length > 0 || first.unreadCustomerIds.length > 0;
  if (!hasNews || !(await isReady(first))) return recordFindings(inspector, [first], "standing");

  await readStripeFor(inspector, first, "scan");
  const second = await lookAtAccount(inspector, catalog, accountId, options);
  await recordFindings(inspector, [second], (await isReady(second)) ? "observations" : "standing");
}

async function requireTrustedRows(inspector: Inspector, catalog: Catalog): Promise<void> {
  const source = await productSource(inspector, catalog);
  const isTrusted =
    !(await rowsInDoubt.read(inspector)) &&
    (await readTransaction(inspector, TIMEOUTS.pass, (session) => hasAnyRow(session, source)));
  if (!isTrusted) throw productError("The product query is missing rows that it should return.");
}

/** The product's database or Stripe has failed, rather than anything of ours. */
export const isOutsideError = (error: unknown): error is Error =>
  isProductError(error) || isStripeFailure(error);

/** Catches "the product answered 200 and its row never changed". */
export const examineJob: Job<{ accountId: string; seekSharers?: boolean }> = defineJob({
  name: "compare_with_product",
  payload: z.object({ accountId: z.string(), seekSharers: z.boolean().optional() }),
  priority: "background",

  async run(inspector, { accountId, seekSharers }) {
    const catalog = await catalogInForce(inspector);
    if (!isAttached(inspector, catalog)) return;

    try {
      await examineAccount(inspector, catalog, accountId, { seekSharers });
    } catch (error) {
      // Retries would pile up on a product that is down. The next scan covers this account.
      if (!isOutsideError(error)) throw error;
      inspector.log.warn({ accountId, problem: error.message }, "An account was not compared");
    }
  },
});

/** One at a time, so that a burst of events takes one connection of the product's. */
export const EXAMINE_QUEUE = "product_comparisons";

export const examineLater = (
  inspector: Inspector,
  accountId: string,
  delayMs: number,
): Promise<void> =>
  examineJob.enqueue(inspector, { accountId }, { key: accountId, delayMs, queue: EXAMINE_QUEUE });
