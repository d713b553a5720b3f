import { Hono } from "hono";
import { ENDPOINTS } from "#app/api/endpoints.ts";
import { mountHealth } from "#app/api/health.ts";
import { type HttpEnv, refusalResponse, respond } from "#app/api/http.ts";
import { mountEndpoints } from "#app/api/mount.ts";
import { mountOfrep } from "#app/api/ofrep.ts";
import { mountOpenApi } from "#app/api/openapi.ts";
import { mountStripeWebhook } from "#app/api/stripe-webhook.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type ConsoleBuild, mountConsole } from "./console.ts";
import { failureReply } from "./failure-reply.ts";
import { mountMetrics } from "./metrics.ts";

/** Without a console build, only health and metrics are served, as by a worker. */
export function createHttpApp(inspector: Inspector, build?: ConsoleBuild): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>();

  app.onError((error, c) => respond(c, failureReply(inspector, c.env, error)));

  mountHealth(app, inspector);
  mountMetrics(app, inspector);
  if (!build) return app;

  // Machine routes are answered ahead of Remix, which would cost most of their speed.
  mountStripeWebhook(app, inspector);
  mountEndpoints(app, inspector, ENDPOINTS);
  mountOfrep(app, inspector);
  mountOpenApi(app, inspector, ENDPOINTS);
  app.all("/api/v1/*", (c) =>
    refusalResponse(c, refuse("not_found", `There is no route ${c.req.method} ${c.req.path}.`)),
  );

  mountConsole(app, inspector, build);
  return app;
}
