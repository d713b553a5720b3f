import { z } from "zod";
import { replayEvent } from "#app/replay/one-event.server.ts";
import { replayResult } from "#app/replay/replay.ts";
import { succeed } from "#app/values/outcome.ts";
import { pageOf, pageQuery } from "#app/values/page.ts";
import { eventDetail, eventFilters, eventSummary } from "#app/webhooks/event.ts";
import { findEvent, listEvents } from "#app/webhooks/history.server.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const EVENT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/events",
    summary: "List Stripe events",
    permission: "view",
    query: pageQuery.extend(eventFilters.shape),
    response: pageOf(eventSummary),
    handle: async ({ inspector, query }) => succeed(await listEvents(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/events/:id",
    summary: "Read an event, with every attempt and its payload",
    permission: "view",
    params: idParams,
    response: eventDetail,
    handle: ({ inspector, params }) => findEvent(inspector, params.id),
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/events/:id/replay",
    summary: "Replay an event",
    permission: "replay",
    params: idParams,
    body: z.strictObject({
      target: z.enum(["inspector"]).default("inspector"),
      dryRun: z.boolean().default(false),
    }),
    response: replayResult,
    handle: ({ inspector, actor, params, body }) => replayEvent(inspector, actor, params.id, body),
  }),
];
