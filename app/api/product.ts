import {
  followStatus,
  readFollowStatus,
  resumeFollowing,
  resumeInput,
} from "#app/features/drift/repair/follow.server.ts";
import { repairPreview } from "#app/features/drift/repair/preview.ts";
import {
  previewRepair,
  repairAccount,
  repairInput,
  repairResult,
} from "#app/features/drift/repair/repair.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const PRODUCT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/accounts/:id/repair",
    summary: "Preview what a repair would write to the product's row",
    permission: "repair",
    costly: true,
    params: idParams,
    response: repairPreview,
    handle: ({ inspector, params }) => previewRepair(inspector, params.id),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/accounts/:id/repair",
    summary: "Write the account's entitlement to the product's row",
    permission: "repair",
    costly: true,
    params: idParams,
    body: repairInput,
    response: repairResult,
    handle: ({ inspector, actor, params, body }) =>
      repairAccount(inspector, actor, params.id, body),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/product/follow",
    summary: "Read whether follow mode is running, and which downgrades wait",
    permission: "view",
    response: followStatus,
    handle: async ({ inspector }) => succeed(await readFollowStatus(inspector)),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/product/follow/resume",
    summary: "Resume follow mode after it has stopped",
    permission: "configure",
    body: resumeInput,
    response: followStatus,
    handle: ({ inspector, actor, body }) => resumeFollowing(inspector, actor, body),
  }),
];
