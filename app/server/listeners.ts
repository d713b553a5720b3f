import { forgetMembers } from "#app/core/accounts/members/copy.server.ts";
import { recomputeAccounts } from "#app/core/accounts/recompute.server.ts";
import { wakeClock } from "#app/core/entitlements/clock.server.ts";
import { storeUnknownAccountAnswers } from "#app/core/entitlements/unknown-accounts.server.ts";
import { judgeAccounts } from "#app/features/decisions/shadow/judge.server.ts";
import { reviewAllAccounts } from "#app/features/drift/module.server.ts";
import { discoverAccount } from "#app/features/drift/product/discover.server.ts";
import {
  compareChangedAccounts,
  compareReadAccounts,
} from "#app/features/drift/product/module.server.ts";
import { reviewAccounts } from "#app/features/drift/stripe/review.server.ts";
import {
  reviewChangedAccounts,
  reviewReadAccounts,
  reviewRelinkedAccounts,
} from "#app/features/findings/pending-reviews.server.ts";
import { groupOpenedFindings } from "#app/features/incidents/module.server.ts";
import {
  alertOnFindings,
  alertOnFollowStop,
  endFindingAlerts,
} from "#app/features/notifications/alerts/module.server.ts";
import { queueChangeWebhooks } from "#app/features/notifications/outgoing/entitlement-changed.server.ts";
import { carryBlocks } from "#app/features/overrides/carry-blocks.server.ts";
import { endOverridesTiedTo } from "#app/features/overrides/finding-tie.server.ts";
import { retryFailedEvents } from "#app/features/webhooks/process.server.ts";
import type { Listeners } from "#app/platform/runtime/hooks.ts";

/** Who listens to each hook, in the order in which they are called. */
export const LISTENERS: Listeners = {
  discoverAccount: [discoverAccount],
  onCatalogChange: [
    storeUnknownAccountAnswers,
    recomputeAccounts,
    forgetMembers,
    reviewAllAccounts,
  ],
  onCustomersMoved: [carryBlocks],
  onCustomersRead: [retryFailedEvents, compareReadAccounts, reviewReadAccounts],
  onEntitlementsChanged: [
    wakeClock,
    compareChangedAccounts,
    reviewChangedAccounts,
    queueChangeWebhooks,
  ],
  onFindingsOpened: [alertOnFindings, groupOpenedFindings],
  onFindingsResolved: [endFindingAlerts, endOverridesTiedTo],
  onFollowStopped: [alertOnFollowStop],
  onLinksChanged: [reviewRelinkedAccounts],
  onReviewDue: [reviewAccounts, judgeAccounts],
};
