import { ACCOUNT_ENDPOINTS } from "./accounts.ts";
import { AUDIT_ENDPOINTS } from "./audit.ts";
import { BULK_ENDPOINTS } from "./bulk.ts";
import { CATALOG_ENDPOINT } from "./catalog.ts";
import { CHECK_ENDPOINT } from "./check.ts";
import { DECISION_ENDPOINTS } from "./decisions.ts";
import { DIAGNOSIS_ENDPOINT } from "./diagnosis.ts";
import { DRIFT_ENDPOINTS } from "./drift.ts";
import type { Endpoint } from "./endpoint.ts";
import { ERASE_ENDPOINT } from "./erase.ts";
import { EVENT_ENDPOINTS } from "./events.ts";
import { INCIDENT_ENDPOINTS } from "./incidents.ts";
import { OVERRIDE_ENDPOINTS } from "./overrides.ts";
import { PRODUCT_ENDPOINTS } from "./product.ts";
import { REPLAY_ENDPOINTS } from "./replays.ts";

export const ENDPOINTS: readonly Endpoint[] = [
  // The hot path comes first.
  CHECK_ENDPOINT,
  ...ACCOUNT_ENDPOINTS,
  DIAGNOSIS_ENDPOINT,
  ...AUDIT_ENDPOINTS,
  CATALOG_ENDPOINT,
  ...DRIFT_ENDPOINTS,
  ...INCIDENT_ENDPOINTS,
  ...DECISION_ENDPOINTS,
  ERASE_ENDPOINT,
  ...EVENT_ENDPOINTS,
  ...REPLAY_ENDPOINTS,
  ...OVERRIDE_ENDPOINTS,
  ...PRODUCT_ENDPOINTS,
  ...BULK_ENDPOINTS,
];
