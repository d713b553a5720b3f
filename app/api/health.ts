import { sql } from "drizzle-orm";
import type { Hono } from "hono";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { type HttpEnv, refusalResponse } from "./http.ts";

const PROBE_PATIENCE = 2 * SECOND;

const lifecycle = resource("health.lifecycle", () => ({ isDraining: false }));

/** From now on the process asks for no new traffic, and still answers what comes. */
export function startDraining(inspector: Inspector): void {
  lifecycle(inspector).isDraining = true;
}

/** The result of a probe's query, or undefined if it failed or a prober would have given up. */
export function promptly<T>({ log }: Inspector, query: Promise<T>): Promise<T | undefined> {
  const late = (): Error => new Error("The database did not answer in time.");

  return withDeadline(query, PROBE_PATIENCE, late).catch((err: unknown) => {
    log.warn({ err }, "A probe could not read the database");
    return undefined;
  });
}

export function mountHealth(app: Hono<HttpEnv>, inspector: Inspector): void {
  app.get("/healthz", (c) => c.json({ status: "alive" }));

  // Stripe is left out on purpose: checks are answered without it.
  app.get("/readyz", async (c) => {
    if (lifecycle(inspector).isDraining) {
      return refusalResponse(c, refuse("unavailable", "The server is stopping."));
    }

    const answer = await promptly(inspector, inspector.db.execute(sql`select 1`));
    if (!answer)
      return refusalResponse(c, refuse("unavailable", "The database cannot be reached."));

    return c.json({ status: "ready" });
  });
}
