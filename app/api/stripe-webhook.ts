import type { Hono } from "hono";
import { receiveWebhook } from "#app/features/webhooks/inbox.server.ts";
import { MAX_EVENT_MB, REJECTIONS } from "#app/features/webhooks/rejection.ts";
import { countRejection } from "#app/features/webhooks/rejections.server.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import { withDatabaseDeadline } from "#app/platform/runtime/database-deadline.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type HttpEnv, refusalResponse } from "./http.ts";
import { MEGABYTE, readBody } from "./request-body.ts";

export function mountStripeWebhook(app: Hono<HttpEnv>, inspector: Inspector): void {
  app.post("/webhooks/stripe", async (c) => {
    const body = await readBody(c.env, MAX_EVENT_MB * MEGABYTE);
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
