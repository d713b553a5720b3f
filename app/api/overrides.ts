import { z } from "zod";
import { approveOverride, rejectOverride } from "#app/features/overrides/approval.server.ts";
import { backgroundOf } from "#app/features/overrides/background.server.ts";
import { backgroundView } from "#app/features/overrides/background.ts";
import { bulkView, grantInBulk } from "#app/features/overrides/bulk.server.ts";
import { extendOverride } from "#app/features/overrides/extend.server.ts";
import { grantOverride } from "#app/features/overrides/grant.server.ts";
import {
  approvalInput,
  bulkInput,
  extensionInput,
  grantInput,
  overrideFilters,
  reasonInput,
} from "#app/features/overrides/input.ts";
import { listOverrides } from "#app/features/overrides/list.server.ts";
import { type Override, overrideView } from "#app/features/overrides/override.ts";
import { revokeOverride } from "#app/features/overrides/revoke.server.ts";
import { readOverride } from "#app/features/overrides/rows.server.ts";
import { overrideAllTheWay } from "#app/features/overrides/to-product.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Caller, type Endpoint, endpoint, idParams } from "./endpoint.ts";
import { repairOption, rowsField } from "./repair-option.ts";

const KEY_HEADER = "Idempotency-Key";

const changedView = overrideView.extend(rowsField);

async function change(
  { inspector, actor }: Pick<Caller, "inspector" | "actor">,
  options: { verb: string; repair?: boolean; wholeBatch?: boolean },
  act: (inspector: Inspector) => Promise<Outcome<Override>>,
): Promise<Outcome<z.output<typeof changedView>>> {
  if (!options.repair) return act(inspector);

  const done = await overrideAllTheWay(inspector, actor, options, act);
  return done.ok ? succeed({ ...done.value.value, rows: done.value.rows }) : done;
}

export const OVERRIDE_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "POST",
    path: "/api/v1/overrides",
    summary:
      "Grant or block until an expiry; a retry with the same Idempotency-Key makes no second",
    permission: "override",
    status: 201,
    body: grantInput.extend(repairOption),
    response: changedView,
    handle: ({ body: { repair, ...terms }, actor, header, inspector }) =>
      change({ inspector, actor }, { verb: "granted", repair }, (one) =>
        grantOverride(one, actor, terms, header(KEY_HEADER)),
      ),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/bulk",
    summary: "Give many accounts the same override: all of them, or none",
    permission: "override",
    status: 201,
    body: bulkInput,
    response: bulkView,
    handle({ inspector, actor, body: { accounts, ...terms }, header }) {
      const entries = accounts.map((value, index) => ({ row: index + 1, values: [value] }));
      return grantInBulk(inspector, actor, { entries, skipped: [] }, terms, header(KEY_HEADER));
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/overrides",
    summary: "List overrides",
    permission: "view",
    query: pageQuery.extend(overrideFilters.shape),
    response: pageOf(overrideView),
    handle: async ({ inspector, query }) => succeed(await listOverrides(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/overrides/:id",
    summary: "Read an override",
    permission: "view",
    params: idParams,
    response: overrideView,
    handle: ({ inspector, params }) => readOverride(inspector, params.id),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/overrides/:id/background",
    summary: "Read what an approver needs: the account's billing and its earlier unlocks",
    permission: "view",
    params: idParams,
    response: backgroundView,
    handle: ({ inspector, params }) => backgroundOf(inspector, params.id),
  }),

  endpoint({
    method: "DELETE",
    path: "/api/v1/overrides/:id",
    summary: "Revoke an override, or withdraw a request for one",
    permission: "override",
    params: idParams,
    body: reasonInput.extend({ wholeBatch: z.boolean().optional(), ...repairOption }),
    response: changedView,
    handle: ({ inspector, actor, params, body }) =>
      change({ inspector, actor }, { ...body, verb: "revoked" }, (one) =>
        revokeOverride(one, actor, params.id, body),
      ),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/:id/extend",
    summary: "Supersede an override with one that expires later",
    permission: "override",
    status: 201,
    params: idParams,
    body: extensionInput.extend(repairOption),
    response: changedView,
    handle: ({ inspector, actor, params, body: { repair, ...terms }, header }) =>
      change({ inspector, actor }, { verb: "extended", repair }, (one) =>
        extendOverride(one, actor, params.id, terms, header(KEY_HEADER)),
      ),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/:id/approve",
    summary:
      "Approve someone else's request and the rest of its bulk grant, as asked or for less time",
    permission: "approveOverrides",
    params: idParams,
    body: approvalInput.extend(repairOption),
    response: changedView,
    handle: ({ inspector, actor, params, body }) =>
      change({ inspector, actor }, { ...body, verb: "approved", wholeBatch: true }, (one) =>
        approveOverride(one, actor, params.id, body),
      ),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/:id/reject",
    summary: "Reject a request, with the rest of its bulk grant",
    permission: "approveOverrides",
    params: idParams,
    body: reasonInput,
    response: overrideView,
    handle: ({ inspector, actor, params, body }) =>
      rejectOverride(inspector, actor, params.id, body),
  }),
];
