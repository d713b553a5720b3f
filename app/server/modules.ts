import { recheckModule } from "#app/core/accounts/recheck.server.ts";
import { recomputeModule } from "#app/core/accounts/recompute.server.ts";
import { clockModule } from "#app/core/entitlements/clock.server.ts";
import { bulkModule } from "#app/features/bulk/worker.server.ts";
import { shadowModule } from "#app/features/decisions/shadow/judge.server.ts";
import { decisionLogModule } from "#app/features/decisions/upkeep.server.ts";
import { driftModule } from "#app/features/drift/module.server.ts";
import { productModule } from "#app/features/drift/product/module.server.ts";
import { incidentsModule } from "#app/features/incidents/module.server.ts";
import { alertsModule } from "#app/features/notifications/alerts/module.server.ts";
import { changeWebhookModule } from "#app/features/notifications/outgoing/entitlement-changed.server.ts";
import { findingTieModule } from "#app/features/overrides/finding-tie.server.ts";
import { privacyModule } from "#app/features/privacy/module.server.ts";
import { reachModule } from "#app/features/reach/carry.server.ts";
import { setupModule } from "#app/features/setup/module.server.ts";
import { catchUpModule } from "#app/features/webhooks/catch-up.server.ts";
import { processingModule } from "#app/features/webhooks/process.server.ts";
import { replayModule } from "#app/features/webhooks/replay/bulk.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { staffModule } from "#app/platform/staff/module.server.ts";

export const MODULES: readonly Module[] = [
  clockModule,
  recheckModule,
  recomputeModule,
  processingModule,
  productModule,
  reachModule,
  catchUpModule,
  replayModule,
  bulkModule,
  driftModule,
  incidentsModule,
  decisionLogModule,
  shadowModule,
  staffModule,
  privacyModule,
  alertsModule,
  changeWebhookModule,
  findingTieModule,
  setupModule,
];
