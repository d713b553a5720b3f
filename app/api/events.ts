import { z } from "zod";
import { eventDetail, eventFilters, eventSummary } from "#app/features/webhooks/event.ts";
import { failureGroup, failuresByCause } from "#app/features/webhooks/failures.server.ts";
import { findEvent, listEvents } from "#app/features/webhooks/history.server.ts";
import { replayAllTheWay, replayEvent } from "#app/features/webhooks/replay/one-event.server.ts";
import { productDelivery, productReplay } from "#app/features/webhooks/replay/product-delivery.ts";
import { replayResult } from "#app/features/webhooks/replay/replay.ts";
import { deliveriesOf, replayToProduct } from "#app/features/webhooks/replay/to-product.server.ts";
import {
  listUndelivered,
  undeliveredCount,
  undeliveredEvent,
  undeliveredFilters,
} from "#app/features/webhooks/undelivered.server.ts";
import { refuse, succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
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
    path: "/api/v1/events/failures",
    summary: "Group failed events by cause, with the customers affected",
    permission: "view",
    response: pageOf(failureGroup),
    handle: async ({ inspector }) =>
      succeed({ data: await failuresByCause(inspector), next: null }),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/events/undelivered",
    summary: "List the events that Stripe reports as not delivered to some endpoint",
    permission: "view",
    costly: true,
    query: pageQuery.extend(undeliveredFilters.shape),
    response: pageOf(undeliveredEvent).extend(undeliveredCount.shape),
    handle: ({ inspector, query }) => listUndelivered(inspector, query),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/events/:id",
    summary: "Read an event, with every attempt and its payload",
    permission: "view",
    params: idParams,
    response: eventDetail.extend({ productDeliveries: z.array(productDelivery) }),
    async handle({ inspector, params: { id } }) {
      const event = await findEvent(inspector, id);
      if (!event.ok) return event;
      return succeed({ ...event.value, productDeliveries: await deliveriesOf(inspector, id) });
    },
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/events/:id/replay",
    summary: "Replay an event, here or to the product's own handler",
    permission: "replay",
    costly: true,
    params: idParams,
    body: z.strictObject({
      target: z.enum(["inspector", "product"]).default("inspector"),
      dryRun: z.boolean().default(false),
      confirm: z.boolean().default(false).describe("Send it to the product despite a warning"),
      repair: z.boolean().default(false).describe("After a replay here, repair the product's row"),
    }),
    response: z.union([replayResult, productReplay]),
    async handle({ inspector, actor, params, body }) {
      if (body.target === "inspector") {
        return body.repair && !body.dryRun
          ? replayAllTheWay(inspector, actor, params.id)
          : replayEvent(inspector, actor, params.id, body);
      }
      return body.repair
        ? refuse("invalid_request", "To send and then repair, use POST /api/v1/replays.", "repair")
        : replayToProduct(inspector, actor, params.id, body);
    },
  }),
];
