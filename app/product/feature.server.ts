import { catalogInForce } from "#app/catalog/store.server.ts";
import type { Cause } from "#app/entitlements/entitlement.ts";
import type { EntitlementWrite } from "#app/entitlements/writer.server.ts";
import type { Feature } from "#app/runtime/feature.ts";
import type { InTransaction } from "#app/runtime/inspector.ts";
import { SECOND } from "#app/values/instants.ts";
import { discoverAccount } from "./discover.server.ts";
import { examineJob, examineLater } from "./examine.server.ts";
import { PRODUCT_LINK } from "./link.server.ts";
import { isAttached } from "./source.server.ts";

const isEvent = ({ kind }: Cause): boolean => kind === "webhook" || kind === "replay";

/** These come by the thousand, and a scan compares them all in one pass. */
const isBulk = ({ kind, actor }: Cause): boolean =>
  ["import", "scan", "catalog"].includes(kind) || actor === PRODUCT_LINK.actor;

async function compareOnceSettled(tx: InTransaction, writes: EntitlementWrite[]): Promise<void> {
  if (!tx.settings.PRODUCT_DATABASE_URL || writes.length === 0) return;
  const catalog = await catalogInForce(tx);
  if (!isAttached(tx, catalog)) return;

  for (const { accountId } of writes) {
    await examineLater(tx, accountId, catalog.drift.settle_seconds * SECOND);
  }
}

export const productFeature: Feature = {
  jobs: [examineJob],
  discoverAccount,

  // An event that leaves the entitlement as it was, such as a renewal, still changes the row.
  onCustomersRead: (tx, { cause, writes }) => compareOnceSettled(tx, isEvent(cause) ? writes : []),

  async onEntitlementsChanged(tx, changes) {
    await compareOnceSettled(
      tx,
      changes.filter(({ cause }) => !isEvent(cause) && !isBulk(cause)),
    );
  },
};
