import { z } from "zod";
import { cancelReplay, startReplay } from "#app/features/webhooks/replay/bulk.server.ts";
import { dryRunReplay } from "#app/features/webhooks/replay/dry-run.server.ts";
import {
  customerResult,
  dryRunResult,
  replayRun,
  resultFilters,
  runParams,
} from "#app/features/webhooks/replay/replay.ts";
import { findRun, listResults, listRuns } from "#app/features/webhooks/replay/runs.server.ts";
import { selectionFields } from "#app/features/webhooks/replay/selection.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Endpoint, endpoint } from "./endpoint.ts";

export const REPLAY_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "POST",
    path: "/api/v1/replays",
    summary: "Replay many events, or see what that would change",
    permission: "replay",
    costly: true,
    // Strict, since a misspelt filter or `dryRun` would replay more than was meant.
    body: z.strictObject({
      ...selectionFields.shape,
      dryRun: z.boolean().default(false),
      after: identifier.optional().describe("The `next` of the dry run before"),
    }),
    response: z.union([replayRun, dryRunResult]),
    handle: ({ inspector, actor, body: { dryRun, after, ...selection } }) =>
      dryRun ? dryRunReplay(inspector, selection, after) : startReplay(inspector, actor, selection),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/replays",
    summary: "List bulk replays",
    permission: "view",
    query: pageQuery,
    response: pageOf(replayRun),
    handle: async ({ inspector, query }) => succeed(await listRuns(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/replays/:id",
    summary: "Read a bulk replay's progress",
    permission: "view",
    params: runParams,
    response: replayRun,
    handle: ({ inspector, params }) => findRun(inspector, params.id),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/replays/:id/results",
    summary: "List what a bulk replay did, by customer",
    permission: "view",
    params: runParams,
    query: pageQuery.extend(resultFilters.shape),
    response: pageOf(customerResult),
    async handle({ inspector, params, query }) {
      const run = await findRun(inspector, params.id);
      return run.ok ? succeed(await listResults(inspector, params.id, query)) : run;
    },
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/replays/:id/cancel",
    summary: "Cancel a bulk replay",
    permission: "replay",
    params: runParams,
    response: replayRun,
    handle: ({ inspector, actor, params }) => cancelReplay(inspector, actor, params.id),
  }),
];
