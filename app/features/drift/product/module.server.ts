import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementWrite } from "#app/core/entitlements/writer.server.ts";
import { isAttached } from "#app/core/product-db/source.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { FOLLOW_JOBS, followSoon, isFollowing } from "../repair/follow.server.ts";
import { examineJob, examineLater } from "./examine.server.ts";
import { PRODUCT_LINK } from "./link.server.ts";
import { seekOwnerJob, seekOwners } from "./seek-owner.server.ts";

const isEvent = ({ kind }: Cause): boolean => kind === "webhook" || kind === "replay";

/** We have only learnt how things stand. Nothing has happened to the account. */
const isFirstSight = ({ cause, before, record }: EntitlementWrite): boolean =>
  cause.kind === "import" ||
  cause.actor === PRODUCT_LINK.actor ||
  (before === null && record.sources.grants.every(({ kind }) => kind === "default"));

async function react(tx: InTransaction, writes: EntitlementWrite[]): Promise<void> {
  if (!tx.settings.PRODUCT_DATABASE_URL || writes.length === 0) return;
  const catalog = await catalogInForce(tx);
  if (!isAttached(tx, catalog)) return;

  for (const { accountId, cause, before, after } of writes) {
    // A new catalogue rewrites every record, and matters to a row only where the plan moved.
    if (cause.kind === "catalog" && before?.plan === after.plan) continue;

    if (isFollowing(tx, catalog)) await followSoon(tx, accountId);
    // A scan goes on to compare every account itself.
    if (cause.kind !== "scan") {
      await examineLater(tx, accountId, catalog.drift.settle_seconds * SECOND);
    }
  }
}

export const productModule: Module = {
  jobs: [examineJob, seekOwnerJob, ...FOLLOW_JOBS],
};

export const compareReadAccounts: Listener<"onCustomersRead"> = async (tx, stored) => {
  const { cause, writes } = stored;
  if (isEvent(cause) || cause.kind === "sync") await seekOwners(tx, stored);

  // An event that leaves the entitlement as it was, such as a renewal, still changes the row.
  await react(tx, isEvent(cause) ? writes.filter(({ record }) => record.status !== null) : []);
};

export const compareChangedAccounts: Listener<"onEntitlementsChanged"> = (tx, changes) =>
  react(
    tx,
    changes.filter((change) => !isFirstSight(change)),
  );
