import type { Feature } from "#app/platform/runtime/feature.ts";
import { eraseRemainingUsers } from "./decision-users.server.ts";
import { prunePayloads } from "./retention.server.ts";

export const privacyFeature: Feature = { jobs: [prunePayloads, eraseRemainingUsers] };
