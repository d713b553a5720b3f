import type { ServerBuild } from "@remix-run/node";
import { createServer } from "vite";
import { start } from "./cli/start.ts";

// Pages and their loaders reload as they are edited. The API and jobs need a restart.
const vite = await createServer({ server: { middlewareMode: true } });

try {
  await start({
    development: {
      build: () => vite.ssrLoadModule("virtual:remix/server-build") as Promise<ServerBuild>,
      wrap: (handler) => (request, response) =>
        vite.middlewares(request, response, () => handler(request, response)),
    },
  });
} finally {
  await vite.close();
}
