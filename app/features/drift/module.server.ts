import { type EntitlementWrite, isNewVersion } from "#app/core/entitlements/writer.server.ts";
import { wakeSnoozedFindings } from "#app/features/findings/triage.server.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { confirmMissedEvent } from "./scan/missed-events.server.ts";
import { scheduleScans, startImport } from "./scan/request.server.ts";
import { advanceScan } from "./scan/run.server.ts";
import { reviewAccount, reviewAccounts, reviewEveryAccount } from "./stripe/review.server.ts";

const accountsOf = (writes: EntitlementWrite[]): string[] =>
  writes.map(({ accountId }) => accountId);

export const driftModule: Module = {
  jobs: [
    advanceScan,
    scheduleScans,
    confirmMissedEvent,
    reviewAccount,
    reviewEveryAccount,
    wakeSnoozedFindings,
  ],

  onWorkerStart: startImport,
};

// Between them, these two review each account of a read once.
export const reviewChangedAccounts: Listener<"onEntitlementsChanged"> = (tx, changes) =>
  reviewAccounts(tx, accountsOf(changes));

export const reviewReadAccounts: Listener<"onCustomersRead"> = (tx, { writes }) =>
  reviewAccounts(tx, accountsOf(writes.filter((write) => !isNewVersion(write))));

export const reviewAllAccounts: Listener<"onCatalogChange"> = (tx) =>
  reviewEveryAccount.enqueue(tx, {});
