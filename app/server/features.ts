import { recheckFeature } from "#app/accounts/recheck.server.ts";
import { recomputeFeature } from "#app/accounts/recompute.server.ts";
import { alertsFeature } from "#app/alerts/feature.server.ts";
import { shadowFeature } from "#app/decisions/shadow/judge.server.ts";
import { decisionLogFeature } from "#app/decisions/upkeep.server.ts";
import { driftFeature } from "#app/drift/feature.server.ts";
import { clockFeature } from "#app/entitlements/clock.server.ts";
import { unknownAccountsFeature } from "#app/entitlements/unknown-accounts.server.ts";
import { changeWebhookFeature } from "#app/outgoing/entitlement-changed.server.ts";
import { findingTieFeature } from "#app/overrides/finding-tie.server.ts";
import { privacyFeature } from "#app/privacy/feature.server.ts";
import { productFeature } from "#app/product/feature.server.ts";
import { replayFeature } from "#app/replay/bulk.server.ts";
import type { Feature } from "#app/runtime/feature.ts";
import { staffFeature } from "#app/staff/feature.server.ts";
import { catchUpFeature } from "#app/webhooks/catch-up.server.ts";
import { processingFeature } from "#app/webhooks/process.server.ts";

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
