import { sql } from "drizzle-orm";
import type { Hono } from "hono";
import { withDatabaseDeadline } from "#app/runtime/database-deadline.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { HttpEnv } from "./http.ts";

export function mountHealth(app: Hono<HttpEnv>, inspector: Inspector): void {
  app.get("/healthz", (c) => c.json({ status: "alive" }));

  // Stripe is left out on purpose: checks are answered without it.
  app.get("/readyz", async (c) => {
    await withDatabaseDeadline(inspector, inspector.db.execute(sql`select 1`));
    return c.json({ status: "ready" });
  });

  app.get("/metrics", async (c) => {
    const { metrics } = inspector;
    return c.body(await metrics.metrics(), 200, { "Content-Type": metrics.contentType });
  });
}
