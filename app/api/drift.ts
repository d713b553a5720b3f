import { z } from "zod";
import { findScan, listScans } from "#app/features/drift/scan/history.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { scanView } from "#app/features/drift/scan/scan.ts";
import { findFinding, listFindings } from "#app/features/findings/list.server.ts";
import {
  acknowledgeFinding,
  acknowledgeInput,
  reopenFinding,
  snoozeFinding,
  snoozeInput,
} from "#app/features/findings/triage.server.ts";
import {
  confirmFinding,
  confirmGroup,
  confirmGroupInput,
  confirmInput,
  listUnconfirmedGroups,
} from "#app/features/findings/unconfirmed.server.ts";
import { findingFilters, findingView, unconfirmedGroup } from "#app/features/findings/view.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const DRIFT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/drift",
    summary: "List findings",
    permission: "view",
    query: pageQuery.extend(findingFilters.shape),
    response: pageOf(findingView),
    handle: async ({ inspector, query }) => succeed(await listFindings(inspector, query)),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/scans",
    summary: "Start a scan, or join the one that is waiting to start",
    permission: "scan",
    costly: true,
    status: 202,
    response: scanView,
    handle: async ({ inspector, actor }) => succeed(await requestScan(inspector, actor)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/drift/scans",
    summary: "List scans",
    permission: "view",
    query: pageQuery,
    response: pageOf(scanView),
    handle: async ({ inspector, query }) => succeed(await listScans(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/drift/scans/:id",
    summary: "Read a scan's progress or result",
    permission: "view",
    params: idParams,
    response: scanView,
    handle: ({ inspector, params }) => findScan(inspector, params.id),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/drift/unconfirmed",
    summary: "List the largest groups of unconfirmed findings",
    permission: "view",
    response: z.object({ data: z.array(unconfirmedGroup) }),
    handle: async ({ inspector }) => succeed({ data: await listUnconfirmedGroups(inspector) }),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/confirm",
    summary: "Confirm a group of unconfirmed findings, with a reason",
    permission: "triageFindings",
    costly: true,
    body: confirmGroupInput,
    response: z.object({ confirmed: z.number().int() }),
    handle: ({ inspector, actor, body }) => confirmGroup(inspector, actor, body),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/drift/:id",
    summary: "Read a finding",
    permission: "view",
    params: idParams,
    response: findingView,
    handle: ({ inspector, params }) => findFinding(inspector, params.id),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/:id/confirm",
    summary: "Confirm an unconfirmed finding, with a reason",
    permission: "triageFindings",
    params: idParams,
    body: confirmInput,
    response: findingView,
    handle: ({ inspector, actor, params, body }) =>
      confirmFinding(inspector, actor, params.id, body),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/:id/acknowledge",
    summary: "Acknowledge a finding, with a note",
    permission: "triageFindings",
    params: idParams,
    body: acknowledgeInput,
    response: findingView,
    handle: ({ inspector, actor, params, body }) =>
      acknowledgeFinding(inspector, actor, params.id, body),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/:id/snooze",
    summary: "Acknowledge a finding for some days, after which it opens again",
    permission: "triageFindings",
    params: idParams,
    body: snoozeInput,
    response: findingView,
    handle: ({ inspector, actor, params, body }) =>
      snoozeFinding(inspector, actor, params.id, body),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/drift/:id/reopen",
    summary: "Open an acknowledged finding again",
    permission: "triageFindings",
    params: idParams,
    response: findingView,
    handle: ({ inspector, actor, params }) => reopenFinding(inspector, actor, params.id),
  }),
];
