import { reviewPendingAccounts } from "#app/features/findings/pending-reviews.server.ts";
import { wakeSnoozedFindings } from "#app/features/findings/triage.server.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { confirmMissedEvent } from "./scan/missed-events.server.ts";
import { scheduleScans, startImport } from "./scan/request.server.ts";
import { advanceScan } from "./scan/run.server.ts";
import { reviewAccount, reviewEveryAccount } from "./stripe/review.server.ts";

export const driftModule: Module = {
  jobs: [
    advanceScan,
    scheduleScans,
    confirmMissedEvent,
    reviewAccount,
    reviewEveryAccount,
    reviewPendingAccounts,
    wakeSnoozedFindings,
  ],

  onWorkerStart: startImport,
};

export const reviewAllAccounts: Listener<"onCatalogChange"> = (tx) =>
  reviewEveryAccount.enqueue(tx, {});
