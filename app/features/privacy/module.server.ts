import type { Module } from "#app/platform/runtime/module.ts";
import { eraseRemainingUsers } from "./decision-users.server.ts";
import { pruneBulkRuns, prunePayloads } from "./retention.server.ts";

export const privacyModule: Module = { jobs: [prunePayloads, pruneBulkRuns, eraseRemainingUsers] };
