import { onTestFinished } from "vitest";
import { parseSettings } from "#app/runtime/settings.ts";
import { serve } from "#app/server/serve.ts";
import { apiClient } from "./api-client.ts";
import { createClock } from "./clock.ts";
import { createDatabase } from "./database.ts";

/** The real server on a database of its own, stopped when the test ends. */
export async function startApp({ env = {}, clock = createClock(), onEnd = onTestFinished } = {}) {
  const settings = parseSettings({
    PORT: "0",
    LOG_LEVEL: "error",
    DATABASE_URL: env.DATABASE_URL ?? (await createDatabase({ onEnd })),
    ...env,
  });
  const server = await serve(settings, { only: "web", now: clock.now });
  onEnd(server.stop);

  return { ...server, clock, ...apiClient(server) };
}
