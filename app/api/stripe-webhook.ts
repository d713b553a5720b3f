import type { Hono } from "hono";
import type { Inspector } from "#app/runtime/inspector.ts";
import { refuse } from "#app/values/outcome.ts";
import { REJECTIONS, receiveWebhook } from "#app/webhooks/inbox.server.ts";
import { type HttpEnv, refusalResponse } from "./http.ts";
import { MEGABYTE, readBody } from "./request-body.ts";

const LARGEST_EVENT = 4 * MEGABYTE;

export function mountStripeWebhook(app: Hono<HttpEnv>, inspector: Inspector): void {
  app.post("/webhooks/stripe", async (c) => {
    const body = await readBody(c, LARGEST_EVENT);
    if (!body.ok) return refusalResponse(c, body);

    const receipt = await receiveWebhook(inspector, body.value, c.req.header("stripe-signature"));
    if ("rejected" in receipt) {
      return refusalResponse(c, refuse("invalid_request", REJECTIONS[receipt.rejected]));
    }
    return c.json(receipt);
  });
}
