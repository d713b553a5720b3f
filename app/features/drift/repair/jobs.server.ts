import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { earliest, SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { heldDowngrades } from "#db/schema/product.ts";
import { type Assessment, hasUnreadCustomer, newObservations } from "../product/assessment.ts";
import { admitDowngrades } from "./breaker.server.ts";
import { type Reconciled, type Request, reconcile } from "./reconcile.server.ts";
import { isAutomatic, writeMode } from "./write-mode.ts";

/** The product's database or Stripe has failed, rather than anything of ours. */
export const isOutsideError = (error: unknown): error is Error =>
  isProductError(error) || isStripeFailure(error);

const MAX_TRIES = 3;

/** Long enough for a wave of downgrades to be counted whole before any of it is written. */
const WAVE_DELAY = SECOND;

/**
 * Reconciles an account with nobody watching, and queues whatever must come next. Throws a product
 * error or a `StripeFailure` if either kept it from finishing. Returns the milliseconds until it is
 * next looked at; 0 if it need not be.
 */
export async function reconcileUnattended(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  request: Omit<Request, "person"> = {},
): Promise<number> {
  const attempt = (triesLeft: number): Promise<Reconciled> =>
    reconcile(inspector, catalog, accountId, request).catch((error: unknown) => {
      const hasRowMoved = isProductError(error) && error.kind === "conflict";
      return hasRowMoved && triesLeft > 1 ? attempt(triesLeft - 1) : Promise.reject(error);
    });
  const { seen, decision, delayMs, stripeError, writeError } = await attempt(MAX_TRIES);
  const mode = writeMode(inspector, catalog);

  if (decision.action === "hold") await hold(inspector, accountId);
  else if (isAutomatic(mode) && decision.action !== "wait") {
    await inspector.db.delete(heldDowngrades).where(eq(heldDowngrades.accountId, accountId));
  }
  // The loan is gone, and an override that still holds has yet to be looked at.
  if (decision.action === "release") await reconcileNow(inspector, accountId);
  // Under a key of its own, so that it does not replace the look that a newer event has asked for.
  if (delayMs > 0)
    await compareJob.enqueue(inspector, { accountId }, { key: `again:${accountId}`, delayMs });
  if (mode) await wakeForOverrides(inspector, seen);

  const isUnfinished =
    decision.action === "refuse" || newObservations(seen).length > 0 || hasUnreadCustomer(seen);
  if (stripeError && isUnfinished) throw stripeError;
  if (writeError) throw writeError;
  return delayMs;
}

/** An override that gives a payer's own plan starts and ends with no change to the entitlement. */
async function wakeForOverrides(inspector: Inspector, { account, now }: Assessment): Promise<void> {
  const edges = account.facts.overrides.flatMap(({ startsAt, expiresAt }) => [startsAt, expiresAt]);
  const next = earliest(edges.filter((edge) => edge > now.toISOString()));
  if (!next) return;

  const { accountId } = account;
  const delayMs = Date.parse(next) - now.getTime();
  await followJob.enqueue(inspector, { accountId }, { key: `due:${accountId}`, delayMs });
}

async function runForAccount(
  inspector: Inspector,
  accountId: string,
  request: Request,
): Promise<void> {
  const catalog = await catalogInForce(inspector);
  if (isAttached(inspector, catalog))
    await reconcileUnattended(inspector, catalog, accountId, request);
}

const accountPayload = z.object({ accountId: z.string() });

/** Catches "the product answered 200 and its row never changed", once an event has settled. */
export const compareJob: Job<{ accountId: string; seekSharers?: boolean }> = defineJob({
  name: "compare_with_product",
  payload: accountPayload.extend({ seekSharers: z.boolean().optional() }),
  priority: "background",

  async run(inspector, { accountId, seekSharers }) {
    try {
      await runForAccount(inspector, accountId, { seekSharers });
    } catch (error) {
      // With nothing to write, retries would only pile up. The next scan covers this account.
      const mode = writeMode(inspector, await catalogInForce(inspector));
      if (!isOutsideError(error) || isAutomatic(mode)) throw error;
      inspector.log.warn({ accountId, problem: error.message }, "An account was not compared");
    }
  },
});

/** An outage throws, so that it is tried again until the row is right. */
const followJob: Job<{ accountId: string }> = defineJob({
  name: "follow_change",
  payload: accountPayload,
  run: (inspector, { accountId }) => runForAccount(inspector, accountId, {}),
});

const downgradeJob: Job<{ accountId: string }> = defineJob({
  name: "follow_downgrade",
  payload: accountPayload,
  priority: "background",
  run: (inspector, { accountId }) => runForAccount(inspector, accountId, { mayDowngrade: true }),
});

const reviewDowngradesJob: Job<object> = defineJob({
  name: "review_downgrades",
  payload: z.object({}),
  priority: "background",

  run: (inspector) =>
    transact(inspector, async (tx) => {
      const write = (await catalogInForce(tx)).product?.write;
      if (write && (await admitDowngrades(tx, write.max_downgrades_per_hour)))
        await releaseDowngrades(tx);
    }),
});

export const RECONCILE_JOBS = [compareJob, followJob, downgradeJob, reviewDowngradesJob];

/** Two looks at once could record a finding from the older of them, so the job holds back. */
const headStart = ({ isAttended }: Inspector): number => (isAttended ? 30 * SECOND : 0);

export const reconcileNow = (inspector: Inspector, accountId: string): Promise<void> =>
  followJob.enqueue(inspector, { accountId }, { key: accountId, delayMs: headStart(inspector) });

export const reconcileLater = (
  inspector: Inspector,
  accountId: string,
  delayMs: number,
): Promise<void> =>
  compareJob.enqueue(
    inspector,
    { accountId },
    { key: accountId, delayMs: Math.max(delayMs, headStart(inspector)) },
  );

const hold = (inspector: Inspector, accountId: string): Promise<void> =>
  transact(inspector, async (tx) => {
    await tx.db
      .insert(heldDowngrades)
      .values({ accountId, heldAt: tx.now() })
      .onConflictDoNothing();
    await reviewDowngradesJob.enqueue(
      tx,
      {},
      { key: "held", delayMs: WAVE_DELAY, queue: "product_writes" },
    );
  });

export async function releaseDowngrades(tx: InTransaction): Promise<void> {
  const held = await tx.db.delete(heldDowngrades).returning();
  await downgradeJob.enqueueEach(
    tx,
    new Map(held.map(({ accountId }) => [accountId, { accountId }])),
  );
}
