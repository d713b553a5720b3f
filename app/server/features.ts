import { recheckFeature } from "#app/core/accounts/recheck.server.ts";
import { recomputeFeature } from "#app/core/accounts/recompute.server.ts";
import { clockFeature } from "#app/core/entitlements/clock.server.ts";
import { unknownAccountsFeature } from "#app/core/entitlements/unknown-accounts.server.ts";
import { shadowFeature } from "#app/features/decisions/shadow/judge.server.ts";
import { decisionLogFeature } from "#app/features/decisions/upkeep.server.ts";
import { driftFeature } from "#app/features/drift/feature.server.ts";
import { productFeature } from "#app/features/drift/product/feature.server.ts";
import { alertsFeature } from "#app/features/notifications/alerts/feature.server.ts";
import { changeWebhookFeature } from "#app/features/notifications/outgoing/entitlement-changed.server.ts";
import { findingTieFeature } from "#app/features/overrides/finding-tie.server.ts";
import { privacyFeature } from "#app/features/privacy/feature.server.ts";
import { catchUpFeature } from "#app/features/webhooks/catch-up.server.ts";
import { processingFeature } from "#app/features/webhooks/process.server.ts";
import { replayFeature } from "#app/features/webhooks/replay/bulk.server.ts";
import type { Feature } from "#app/platform/runtime/feature.ts";
import { staffFeature } from "#app/platform/staff/feature.server.ts";

export const FEATURES: readonly Feature[] = [
  clockFeature,
  unknownAccountsFeature,
  recheckFeature,
  recomputeFeature,
  processingFeature,
  productFeature,
  catchUpFeature,
  replayFeature,
  driftFeature,
  decisionLogFeature,
  shadowFeature,
  staffFeature,
  privacyFeature,
  alertsFeature,
  changeWebhookFeature,
  findingTieFeature,
];
