import { z } from "zod";
import { ACTIONS } from "#app/features/bulk/actions/index.server.ts";
import { previewRun } from "#app/features/bulk/preview.server.ts";
import {
  ACTION_NAMES,
  type ActionName,
  accountResult,
  previewView,
  type Run,
  repairTotals,
  resultFilters,
  runFilters,
  runParams,
  runView,
} from "#app/features/bulk/run.ts";
import { findRun, listResults, listRuns } from "#app/features/bulk/runs.server.ts";
import { cancelRun, type Request, reasonInput, startRun } from "#app/features/bulk/start.server.ts";
import { targetInput } from "#app/features/bulk/target.ts";
import { ABOUT } from "#app/features/bulk/words.ts";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Caller, type Endpoint, endpoint } from "./endpoint.ts";

const options = z.strictObject({
  reason: reasonInput.optional().describe("Required, unless this is a dry run"),
  dryRun: z.boolean().default(false),
  after: identifier.optional().describe("The `next` of the dry run before"),
});

/** Starts the run and answers with `show` of it, or answers with its preview. */
async function startOrPreview<Shown>(
  { inspector, actor, header }: Caller,
  request: Request,
  { reason, dryRun, after }: z.output<typeof options>,
  show: (run: Run) => Shown,
): Promise<Outcome<Shown | z.output<typeof previewView>>> {
  if (dryRun) return previewRun(inspector, actor, request, { after });
  if (!reason) return refuse("invalid_request", "reason: Required", "reason");

  const key = header("Idempotency-Key");
  const run = await startRun(inspector, actor, { ...request, reason }, { key });
  return run.ok ? succeed(show(run.value)) : run;
}

function actionEndpoint(action: ActionName): Endpoint {
  const { terms } = ACTIONS[action];

  return endpoint({
    method: "POST",
    path: `/api/v1/bulk/${action}`,
    summary: `Start a bulk run of \`${action}\`, or preview it`,
    permission: ABOUT[action].permission,
    costly: true,
    status: 202,
    body: options.extend({ ...targetInput.shape, ...(terms.shape as object) }),
    response: runView,
    preview: previewView,
    handle(caller) {
      const part = ({ shape }: { shape: object }): object =>
        Object.fromEntries(Object.entries(caller.body).filter(([name]) => name in shape));
      const request = { action, target: part(targetInput), terms: part(terms) };
      return startOrPreview(caller, request, caller.body, (run) => run);
    },
  });
}

const repairView = runView.extend({
  repaired: z.int(),
  refused: z.int().describe("Accounts that were not repaired, by a rule or an outage"),
});

const asRepair = (run: Run): z.output<typeof repairView> => ({ ...run, ...repairTotals(run) });

const repairInput = options.extend({
  ...targetInput.pick({ findings: true, incident: true, retry: true, filter: true, asOf: true })
    .shape,
  kind: z.enum(REPAIRABLE_KINDS).optional(),
});

export const BULK_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "POST",
    path: "/api/v1/repairs",
    summary: "Repair many findings, or preview that",
    permission: "repair",
    costly: true,
    status: 202,
    body: repairInput,
    response: repairView,
    preview: previewView,
    async handle(caller) {
      const { findings, kind, incident, retry, filter, asOf } = caller.body;
      if ([findings, kind, incident, retry, filter].filter(Boolean).length !== 1) {
        return refuse(
          "invalid_request",
          "Give exactly one of findings, kind, incident, retry or filter.",
        );
      }
      const target = { findings, incident, retry, filter: kind ? { kind } : filter, asOf };
      return startOrPreview(caller, { action: "repair", target, terms: {} }, caller.body, asRepair);
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/repairs/:id",
    summary: "Read a bulk repair's progress",
    permission: "view",
    params: runParams,
    response: repairView,
    async handle({ inspector, params }) {
      const run = await findRun(inspector, params.id, "repair");
      return run.ok ? succeed(asRepair(run.value)) : run;
    },
  }),

  ...ACTION_NAMES.filter((action) => action !== "repair").map(actionEndpoint),

  endpoint({
    method: "GET",
    path: "/api/v1/bulk/runs",
    summary: "List bulk runs",
    permission: "view",
    query: pageQuery.extend(runFilters.shape),
    response: pageOf(runView),
    handle: async ({ inspector, query }) => succeed(await listRuns(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/bulk/runs/:id",
    summary: "Read a bulk run's progress",
    permission: "view",
    params: runParams,
    response: runView,
    handle: ({ inspector, params }) => findRun(inspector, params.id),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/bulk/runs/:id/results",
    summary: "List what a bulk run did, by account",
    permission: "view",
    params: runParams,
    query: pageQuery.omit({ order: true }).extend(resultFilters.shape),
    response: pageOf(accountResult),
    async handle({ inspector, params, query }) {
      const run = await findRun(inspector, params.id);
      return run.ok ? succeed(await listResults(inspector, params.id, query)) : run;
    },
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/bulk/runs/:id/cancel",
    summary: "Cancel a bulk run, if your role could have started it",
    permission: "cancelRuns",
    params: runParams,
    response: runView,
    handle: ({ inspector, actor, params }) => cancelRun(inspector, actor, params.id),
  }),
];
