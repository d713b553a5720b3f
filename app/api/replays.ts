import { z } from "zod";
import { asCustomerResults, asDryRun, asReplay, asTarget } from "#app/features/bulk/as-replay.ts";
import { previewRun } from "#app/features/bulk/preview.server.ts";
import * as bulk from "#app/features/bulk/runs.server.ts";
import { cancelRun, reasonInput, startRun } from "#app/features/bulk/start.server.ts";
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
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Endpoint, endpoint } from "./endpoint.ts";

const target = z.enum(["inspector", "product"]).default("inspector");

const shown = <From, To>(outcome: Outcome<From>, show: (value: From) => To): Outcome<To> =>
  outcome.ok ? succeed(show(outcome.value)) : outcome;

const isSend = async (inspector: Inspector, id: number): Promise<boolean> =>
  (await bulk.findRun(inspector, id, "send")).ok;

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
      target,
      confirm: z.boolean().default(false).describe("Send events to the product despite a warning"),
      repair: z
        .boolean()
        .default(false)
        .describe("Then repair the product's rows, where that only gives"),
      reason: reasonInput.default("Replay to the product").describe("For a replay to the product"),
      dryRun: z.boolean().default(false),
      after: identifier.optional().describe("The `next` of the dry run before"),
    }),
    response: z.union([replayRun, dryRunResult]),
    async handle({ inspector, actor, body }) {
      const { target, confirm, repair, reason, dryRun, after, ...selection } = body;
      if (target === "inspector") {
        return dryRun
          ? dryRunReplay(inspector, selection, after)
          : startReplay(inspector, actor, selection, { repair });
      }

      const terms = { confirm, repair };
      const request = { action: "send", target: asTarget(selection), terms, reason } as const;
      return dryRun
        ? shown(await previewRun(inspector, actor, request, { after }), asDryRun)
        : shown(await startRun(inspector, actor, request), asReplay);
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/replays",
    summary: "List bulk replays",
    permission: "view",
    query: pageQuery.extend({ target }),
    response: pageOf(replayRun),
    async handle({ inspector, query }) {
      if (query.target === "inspector") return succeed(await listRuns(inspector, query));

      const { data, next } = await bulk.listRuns(inspector, { ...query, action: "send" });
      return succeed({ data: data.map(asReplay), next });
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/replays/:id",
    summary: "Read a bulk replay's progress",
    permission: "view",
    params: runParams,
    response: replayRun,
    async handle({ inspector, params: { id } }) {
      const send = await bulk.findRun(inspector, id, "send");
      return send.ok ? shown(send, asReplay) : findRun(inspector, id);
    },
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
      if (await isSend(inspector, params.id)) {
        const outcome =
          query.only &&
          ({ changed: "done", failed: "failed", wrong: "refused" } as const)[query.only];
        const { data, next } = await bulk.listResults(inspector, params.id, { ...query, outcome });
        return succeed({ data: asCustomerResults(data), next });
      }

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
    handle: async ({ inspector, actor, params: { id } }) =>
      (await isSend(inspector, id))
        ? shown(await cancelRun(inspector, actor, id), asReplay)
        : cancelReplay(inspector, actor, id),
  }),
];
