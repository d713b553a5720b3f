import { z } from "zod";
import type { StoredReads } from "#app/core/accounts/customer-reads.server.ts";
import { recheckReferences } from "#app/core/accounts/link/recheck-references.server.ts";
import { type LinkRules, linkRules } from "#app/core/accounts/link/rules.ts";
import { type LinkSource, linkingOf } from "#app/core/accounts/linking.ts";
import type { Customer } from "#app/core/accounts/relink.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached, openProduct } from "#app/core/product-db/open.server.ts";
import { everyIdOf } from "#app/core/stripe/customer-accounts.server.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, later, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { reconcileLater } from "../repair/jobs.server.ts";
import { lookAtAccount } from "./look.server.ts";
import { matchByEmail } from "./match-email.server.ts";

/** The links that the product's row outranks. */
const WEAKER_LINKS: LinkSource[] = [
  "checkout_metadata",
  "customer_metadata",
  "checkout",
  "email",
  "none",
];

/** The product hears of a checkout when we do, and may write its row later. Scans do the rest. */
const PAUSES = [2 * SECOND, 10 * SECOND, MINUTE, 10 * MINUTE];

/** One at a time, since the customer's column may have no index. */
const QUEUE = "product_links";

const search = z.object({
  customerId: z.string(),
  subscriptionIds: z.array(z.string()),
  tries: z.int(),
  /** The accounts whose rows named the customer in an earlier try. */
  holders: z.array(z.string()).default([]),
});

type Search = z.output<typeof search>;

/** Links the customer to the accounts that the product has for it. Returns what is left to seek. */
async function linkToOwners(inspector: Inspector, sought: Search): Promise<Search | null> {
  const catalog = await catalogInForce(inspector);
  if (!isAttached(inspector, catalog)) return null;

  const { customerId, subscriptionIds } = sought;
  const references = await recheckReferences(inspector, catalog, customerId);
  const { database, source } = await openProduct(inspector, catalog);
  const naming = async (
    column: `stripe_${"customer" | "subscription"}_id`,
    ids: string[],
  ): Promise<string[]> => (ids.length > 0 ? database.accountsNaming(source, column, ids) : []);
  const customerIds = isGuest(customerId) ? [] : await everyIdOf(inspector, [customerId]);
  const holders = await naming("stripe_customer_id", customerIds);
  const owners = await naming("stripe_subscription_id", subscriptionIds);

  async function visit(accountIds: string[]): Promise<void> {
    for (const accountId of accountIds) {
      await lookAtAccount(inspector, catalog, accountId);

      // The event that brought this customer could not reach its account, and now does.
      await reconcileLater(inspector, accountId, catalog.drift.settle_seconds * SECOND);
    }
  }

  const newHolders = holders.filter((id) => !sought.holders.includes(id));
  await visit(distinct([...newHolders, ...owners, ...references.accountIds]));

  // Last, since it is only for what the rows have left unlinked.
  const match = await matchByEmail(inspector, catalog, { database, source }, customerId);
  await visit(match.accountIds);

  // A row that names the customer is not the last word if another may yet name the subscription.
  const mayBeNamed =
    subscriptionIds.length > 0 && source.columns.includes("stripe_subscription_id");
  const isAnswered = isGuest(customerId) || (mayBeNamed ? owners : holders).length > 0;
  return isAnswered && !references.isAnyOpen && !match.isOpen ? null : { ...sought, holders };
}

export const seekOwnerJob: Job<z.input<typeof search>> = defineJob({
  name: "seek_owner_in_product",
  payload: search,

  async run(inspector, sought) {
    const left = await linkToOwners(inspector, sought).catch((error: unknown) => {
      if (!isProductError(error)) throw error;
      inspector.log.warn({ problem: error.message }, "A customer was not sought in the product");
      return sought;
    });

    const delayMs = PAUSES[sought.tries];
    if (!left || delayMs === undefined) return;

    const options = { key: `again:${sought.customerId}`, queue: QUEUE, delayMs };
    await seekOwnerJob.enqueue(inspector, { ...left, tries: sought.tries + 1 }, options);
  },
});

/** A payer whom only the product's row ties to its account must not wait for the next scan. */
export async function seekOwners(tx: InTransaction, { customers }: StoredReads): Promise<void> {
  if (!tx.settings.PRODUCT_DATABASE_URL) return;
  const catalog = await catalogInForce(tx);
  if (!isAttached(tx, catalog)) return;

  const rules = linkRules(catalog);
  for (const customer of customers) {
    const orderIds = unsettled(customer, rules, tx.now());
    if (orderIds.length === 0) continue;

    // No row names a purchase, so its owner is sought by its customer and its reference alone.
    const subscriptionIds = orderIds.filter((id) =>
      customer.facts?.subscriptions.some((one) => one.id === id),
    );
    const sought = { customerId: customer.id, subscriptionIds, tries: 0 };
    await seekOwnerJob.enqueue(tx, sought, { key: customer.id, queue: QUEUE });
  }
}

/** The customer's orders on which the product may have more to say. */
function unsettled(customer: Customer, rules: LinkRules, now: Date): string[] {
  const { links, conflicts } = linkingOf(customer, rules);
  const linkedBy = (sources: LinkSource[]): string[] =>
    links.filter(({ source }) => sources.includes(source)).flatMap((one) => one.boundIds);

  // A new subscription goes to the account whose row names the customer, until a row names it.
  const since = later(now, -DAY).toISOString();
  const isNewAndUnbound = (id: string): boolean =>
    !customer.claims.some(({ boundId }) => boundId === id) &&
    (customer.facts?.subscriptions.find((one) => one.id === id)?.createdAt ?? "") > since;

  return distinct([
    ...linkedBy(WEAKER_LINKS),
    ...linkedBy(["product"]).filter(isNewAndUnbound),
    ...conflicts.flatMap(({ subscriptionIds }) => subscriptionIds),
  ]);
}
