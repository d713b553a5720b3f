import { eq, gt } from "drizzle-orm";
import { z } from "zod";
import { conflictsOf } from "#app/core/accounts/link/conflicts.server.ts";
import type { Contest, LinkConflict } from "#app/core/accounts/link/conflicts.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { allOrders, ordersAmong } from "#app/core/entitlements/account-facts.server.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import type { CustomerFacts } from "#app/core/stripe/facts.ts";
import { reconcileFindings } from "#app/features/findings/lifecycle.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { earliest, SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { scans } from "#db/schema/scans.ts";
import type { Review, ReviewedAccount } from "./detector.ts";
import { detectInStripe, nextDeadline, STRIPE_KINDS } from "./detectors.ts";
import { paidOrders } from "./paying.ts";
import { marksOf } from "./trial-marks.ts";
import { earlierTrials, recordTrials } from "./trials.server.ts";

const BATCH = 250;

interface LinkedCustomer extends Orders {
  accountId: string;
  isUnlinked: boolean;
  customer: CustomerFacts;
  record: ReviewedAccount["record"];
}

/** Brings the Stripe-alone findings of these locked accounts in line with the stored facts. */
export async function reviewAccounts(tx: InTransaction, accountIds: string[]): Promise<void> {
  if (accountIds.length === 0) return;

  const [catalog, linked, conflicts] = await Promise.all([
    catalogInForce(tx),
    linkedCustomers(tx, accountIds),
    conflictsOf(tx, accountIds),
  ]);

  const marks = linked.flatMap(({ customer, subscriptions }) =>
    subscriptions.flatMap((subscription) => marksOf(customer, subscription)),
  );
  for (const accountId of await recordTrials(tx, marks)) {
    if (!accountIds.includes(accountId)) await reviewLater(tx, accountId, 0);
  }
  const running = marks.filter(({ wasRunning }) => wasRunning);
  const earlier = await earlierTrials(tx, distinct(running.map((mark) => mark.subscriptionId)));
  const unlinked = await lastinglyUnlinked(tx, catalog, linked);
  const lost = await settledLosses(tx, catalog, accountIds, conflicts);

  const linkedTo = groupBy(linked, ({ accountId }) => accountId);
  const reviews = accountIds.map((id): Review => {
    const own = linkedTo.get(id) ?? [];
    const account = {
      id,
      ...allOrders(own),
      unlinked: unlinked.get(id) ?? null,
      isPlaceholder: own.some(({ isUnlinked }) => isUnlinked),
      lost: lost.filter(({ conflict }) => conflict.loser.accountId === id),
      earlierTrials: earlier,
      record: own[0]?.record,
    };
    return { catalog, account, now: tx.now() };
  });
  await reconcileFindings(tx, { accountIds, kinds: STRIPE_KINDS }, reviews.flatMap(detectInStripe));

  for (const review of reviews) {
    const due = nextDeadline(review);
    if (!due) continue;

    // Under a key of its own, so that it does not replace a review that is waiting for a link.
    const accountId = review.account.id;
    const options = { key: `due:${accountId}`, delayMs: Date.parse(due) - review.now.getTime() };
    await reviewAccount.enqueue(tx, { accountId }, options);
  }
}

async function linkedCustomers({ db }: Inspector, accountIds: string[]): Promise<LinkedCustomer[]> {
  const rows = await db
    .select({
      link: links,
      facts: customers.facts,
      purchases: customers.purchases,
      plan: entitlements.plan,
      source: entitlements.source,
    })
    .from(links)
    .innerJoin(customers, eq(customers.id, links.customerId))
    .innerJoin(entitlements, eq(entitlements.accountId, links.accountId))
    .where(isAnyOf(links.accountId, accountIds))
    .orderBy(links.customerId);

  return rows.flatMap(({ link, facts, purchases, ...record }) => {
    if (!facts) return [];
    return {
      accountId: link.accountId,
      isUnlinked: link.source === "none",
      customer: facts.customer,
      ...ordersAmong({ facts, purchases }, link.boundIds),
      record,
    };
  });
}

/** Paying customers that nothing links, less those whose link may still be on its way. */
async function lastinglyUnlinked(
  tx: InTransaction,
  catalog: Catalog,
  linked: LinkedCustomer[],
): Promise<Map<string, CustomerFacts>> {
  const found = new Map<string, CustomerFacts>();
  const payers = linked
    .filter(({ isUnlinked }) => isUnlinked)
    .map((one) => ({ ...one, ...paidOrders(catalog, one, tx.now()) }))
    .filter(({ subscriptions, purchases }) => subscriptions.length + purchases.length > 0);
  if (payers.length === 0) return found;

  // Until the product's database has been read once, every customer that it links looks unlinked.
  const isBeingSetUp = tx.settings.PRODUCT_DATABASE_URL && catalog.features.length === 0;
  const hasProduct = catalog.product || isBeingSetUp;
  if (hasProduct && (await tx.db.$count(scans, eq(scans.hasLinkedProduct, true))) === 0) {
    return found;
  }

  const settleMs = catalog.drift.settle_seconds * SECOND;
  for (const { accountId, customer, subscriptions, purchases } of payers) {
    const since = earliest([
      ...subscriptions.map(({ createdAt }) => createdAt),
      ...purchases.map(({ paidAt }) => paidAt),
    ]);
    const age = since ? Math.max(0, tx.now().getTime() - Date.parse(since)) : settleMs;

    if (age >= settleMs) found.set(accountId, customer);
    else await reviewLater(tx, accountId, settleMs - age);
  }
  return found;
}

/** The conflicts that these accounts have lost, less those that a row on its way may still end. */
async function settledLosses(
  tx: InTransaction,
  catalog: Catalog,
  accountIds: string[],
  conflicts: Contest[],
): Promise<Contest[]> {
  const settled: Contest[] = [];

  for (const one of conflicts) {
    const { winner, loser, since } = one.conflict;
    if (!accountIds.includes(loser.accountId)) continue;

    const restsOnRow = winner.source !== "manual" && [winner, loser].some(isRow);
    const wait = Date.parse(since) + catalog.drift.settle_seconds * SECOND - tx.now().getTime();
    if (restsOnRow && wait > 0) await reviewLater(tx, loser.accountId, wait);
    else settled.push(one);
  }
  return settled;
}

const isRow = ({ source }: LinkConflict["winner"]): boolean => source === "product";

const lockAndReview = (inspector: Inspector, accountIds: string[]): Promise<void> =>
  transact(inspector, async (tx) => {
    await lockAccounts(tx, accountIds);
    await reviewAccounts(tx, accountIds);
  });

/** Reviews every account that these customers pay for. */
export async function reviewCustomers(inspector: Inspector, customerIds: string[]): Promise<void> {
  const rows = await inspector.db
    .selectDistinct({ id: links.accountId })
    .from(links)
    .where(isAnyOf(links.customerId, customerIds));
  await lockAndReview(
    inspector,
    rows.map(({ id }) => id),
  );
}

const reviewLater = (tx: InTransaction, accountId: string, delayMs: number): Promise<void> =>
  reviewAccount.enqueue(tx, { accountId }, { key: accountId, delayMs });

export const reviewAccount: Job<{ accountId: string }> = defineJob({
  name: "review_account",
  payload: z.object({ accountId: z.string() }),
  priority: "background",
  run: (inspector, { accountId }) => lockAndReview(inspector, [accountId]),
});

/** A batch a job. Stripe is not read. */
export const reviewEveryAccount: Job<{ after?: string }> = defineJob({
  name: "review_every_account",
  payload: z.object({ after: z.string().default("") }),
  priority: "background",

  async run(inspector, { after }) {
    const batch = await inspector.db
      .select({ id: accounts.id })
      .from(accounts)
      .where(gt(accounts.id, after))
      .orderBy(accounts.id)
      .limit(BATCH);

    const ids = batch.map(({ id }) => id);
    await lockAndReview(inspector, ids);
    if (ids.length === BATCH) await reviewEveryAccount.enqueue(inspector, { after: ids.at(-1) });
  },
});
