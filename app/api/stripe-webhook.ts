import type { Hono } from "hono";
import { withDatabaseDeadline } from "#app/runtime/database-deadline.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { refuse } from "#app/values/outcome.ts";
import { receiveWebhook } from "#app/webhooks/inbox.server.ts";
import { LARGEST_EVENT_MB, REJECTIONS } from "#app/webhooks/rejection.ts";
import { countRejection } from "#app/webhooks/rejections.server.ts";
import { type HttpEnv, refusalResponse } from "./http.ts";
import { MEGABYTE, readBody } from "./request-body.ts";

export function mountStripeWebhook(app: Hono<HttpEnv>, inspector: Inspector): void {
  app.post("/webhooks/stripe", async (c) => {
    const body = await readBody(c.env, LARGEST_EVENT_MB * MEGABYTE);
    if (!body.ok) {
      if (body.error.code === "too_large") countRejection(inspector, "too_large");
      return refusalResponse(c, body);
    }

    const signature = c.req.header("stripe-signature");
    const receipt = await withDatabaseDeadline(
      inspector,
      receiveWebhook(inspector, body.value, signature),
    );
    if ("rejected" in receipt) {
      countRejection(inspector, receipt.rejected);
      return refusalResponse(c, refuse("invalid_request", REJECTIONS[receipt.rejected].message));
    }
    return c.json(receipt);
  });
}
