import { isDeepStrictEqual } from "node:util";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { type EntitlementWrite, isNewVersion } from "#app/core/entitlements/writer.server.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { stripeChanges } from "#db/schema/product.ts";
import { RECONCILE_JOBS, reconcileLater, reconcileNow } from "../repair/jobs.server.ts";
import { writeMode } from "../repair/write-mode.ts";
import { PRODUCT_LINK } from "./link.server.ts";
import { seekOwnerJob, seekOwners } from "./seek-owner.server.ts";

export const productModule: Module = { jobs: [seekOwnerJob, ...RECONCILE_JOBS] };

const isEvent = ({ kind }: Cause): boolean => kind === "webhook" || kind === "replay";

/** With these causes it is our own knowledge that has changed, and nothing in Stripe. */
const OUR_OWN: Cause["kind"][] = ["import", "link", "account", "catalog"];

/** The state that Stripe has just left, if it has left one. */
function stateLeft({
  cause,
  before,
  billingBefore,
  record,
}: EntitlementWrite): BillingState | null {
  if (OUR_OWN.includes(cause.kind) || !record.billing) return null;

  // A record from before billing states were kept still shows which plan it had.
  const wasBought = ["plan", "trial", "grace"].includes(before?.source ?? "");
  const left = billingBefore ?? {
    ...record.billing,
    plan: wasBought ? (before?.plan ?? null) : null,
  };
  return isDeepStrictEqual(left, record.billing) ? null : left;
}

/** We have only learnt how things stand. Nothing has happened to the account. */
const isFirstSight = ({ cause, before, record }: EntitlementWrite): boolean =>
  cause.kind === "import" ||
  cause.actor === PRODUCT_LINK.actor ||
  (before === null && record.sources.grants.every(({ kind }) => kind === "default"));

async function react(tx: InTransaction, writes: EntitlementWrite[]): Promise<void> {
  if (!tx.settings.PRODUCT_DATABASE_URL || writes.length === 0) return;
  const catalog = await catalogInForce(tx);
  if (!isAttached(tx, catalog)) return;

  const mode = writeMode(tx, catalog);
  const seen = writes.flatMap((write) => {
    const before = mode === "follow" && stateLeft(write);
    return before ? { accountId: write.accountId, before, seenAt: tx.now() } : [];
  });
  if (seen.length > 0) await tx.db.insert(stripeChanges).values(seen);

  for (const { accountId, cause, before, after } of writes) {
    // A new catalogue rewrites every record, and matters to a row only where the plan moved.
    if (cause.kind === "catalog" && before?.plan === after.plan) continue;

    // An override is written, and put back, at once.
    if (mode && (cause.kind === "override" || cause.kind === "clock"))
      await reconcileNow(tx, accountId);
    // A scan goes on to compare every account itself.
    if (cause.kind !== "scan")
      await reconcileLater(tx, accountId, catalog.drift.settle_seconds * SECOND);
  }
}

export const compareChangedAccounts: Listener<"onEntitlementsChanged"> = (tx, changes) =>
  react(
    tx,
    changes.filter((change) => !isFirstSight(change)),
  );

/** A renewal leaves the entitlement as it was, and any event may lead the product to rewrite its row. */
export const compareReadAccounts: Listener<"onCustomersRead"> = async (tx, stored) => {
  const { cause, writes } = stored;
  if (isEvent(cause) || cause.kind === "sync") await seekOwners(tx, stored);

  const unannounced = writes.filter((write) => !isNewVersion(write));
  await react(
    tx,
    unannounced.filter((write) => isEvent(cause) || stateLeft(write)),
  );
};
