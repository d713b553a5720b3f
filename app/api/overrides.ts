import { z } from "zod";
import { approveOverride, rejectOverride } from "#app/features/overrides/approval.server.ts";
import { bulkView, grantInBulk } from "#app/features/overrides/bulk.server.ts";
import { extendOverride } from "#app/features/overrides/extend.server.ts";
import { grantOverride } from "#app/features/overrides/grant.server.ts";
import {
  bulkInput,
  extensionInput,
  grantInput,
  overrideFilters,
  reasonInput,
} from "#app/features/overrides/input.ts";
import { listOverrides } from "#app/features/overrides/list.server.ts";
import { overrideView } from "#app/features/overrides/override.ts";
import { revokeOverride } from "#app/features/overrides/revoke.server.ts";
import { readOverride } from "#app/features/overrides/rows.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

const KEY_HEADER = "Idempotency-Key";

export const OVERRIDE_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "POST",
    path: "/api/v1/overrides",
    summary:
      "Grant or block until an expiry; a retry with the same Idempotency-Key makes no second",
    permission: "override",
    status: 201,
    body: grantInput,
    response: overrideView,
    handle: ({ inspector, actor, body, header }) =>
      grantOverride(inspector, actor, body, header(KEY_HEADER)),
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
    method: "DELETE",
    path: "/api/v1/overrides/:id",
    summary: "Revoke an override, or withdraw a request for one",
    permission: "override",
    params: idParams,
    body: reasonInput.extend({ wholeBatch: z.boolean().optional() }),
    response: overrideView,
    handle: ({ inspector, actor, params, body }) =>
      revokeOverride(inspector, actor, params.id, body),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/:id/extend",
    summary: "Supersede an override with one that expires later",
    permission: "override",
    status: 201,
    params: idParams,
    body: extensionInput,
    response: overrideView,
    handle: ({ inspector, actor, params, body, header }) =>
      extendOverride(inspector, actor, params.id, body, header(KEY_HEADER)),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/overrides/:id/approve",
    summary: "Approve someone else's request, with the rest of its bulk grant",
    permission: "approveOverrides",
    params: idParams,
    body: reasonInput.partial(),
    response: overrideView,
    handle: ({ inspector, actor, params, body }) =>
      approveOverride(inspector, actor, params.id, body),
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
