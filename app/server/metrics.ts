import { hash, timingSafeEqual } from "node:crypto";
import type { Hono } from "hono";
import { collectDefaultMetrics } from "prom-client";
import { type HttpEnv, refusalResponse } from "#app/api/http.ts";
import { readCounter } from "#app/core/stripe/read-counter.ts";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { backlogGauges } from "./backlog-gauges.ts";

const NO_TOKEN = refuse("unauthenticated", "Send METRICS_TOKEN as `Authorization: Bearer TOKEN`.");

export function mountMetrics(app: Hono<HttpEnv>, inspector: Inspector): void {
  const { metrics, settings } = inspector;
  const refreshBacklog = backlogGauges(inspector);
  collectDefaultMetrics({ register: metrics });

  // Made now rather than on first use, because Prometheus sees no rise in a series that is new.
  readCounter(inspector);
  decisionLog(inspector);

  app.get("/metrics", async (c) => {
    const token = settings.METRICS_TOKEN;
    if (token && !bears(c.req.header("authorization"), token)) return refusalResponse(c, NO_TOKEN);

    await refreshBacklog();
    return c.body(await metrics.metrics(), 200, { "Content-Type": metrics.contentType });
  });
}

function bears(authorization: string | undefined, token: string): boolean {
  const given = /^Bearer +(.+)$/i.exec(authorization ?? "")?.[1] ?? "";
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", token, "buffer"));
}
