import type { RequestListener } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { startDraining } from "#app/api/health.ts";
import { holdCatalog } from "#app/core/catalog/adopt.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { addressOf, type Settings } from "#app/platform/runtime/settings.ts";
import { builtConsole, type ConsoleBuild } from "./console.ts";
import { listen } from "./listen.ts";
import { type OpenOptions, openInspector } from "./open-inspector.ts";
import { requestListener } from "./request-listener.ts";
import { startWorker } from "./worker.ts";

export interface ServeOptions extends OpenOptions {
  only?: "web" | "worker";
  /** Hot reloading supplies its own console, and sees each request first. */
  development?: { build: ConsoleBuild; wrap(handler: RequestListener): RequestListener };
}

export interface RunningServer {
  inspector: Inspector;
  /** Where this process listens, which behind a proxy is not `PUBLIC_URL`. */
  url: string;
  stop(): Promise<void>;
}

export async function serve(
  settings: Settings,
  options: ServeOptions = {},
): Promise<RunningServer> {
  const { only, development } = options;
  const stoppers: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const stopOne of stoppers.splice(0)) await stopOne();
  };

  try {
    const listener = await listen(settings.HOST, settings.PORT);
    stoppers.push(listener.close);

    const url = addressOf(settings.HOST, listener.port);
    const isOwnAddress = settings.PUBLIC_URL === addressOf(settings.HOST, settings.PORT);
    const PUBLIC_URL = isOwnAddress ? url : settings.PUBLIC_URL;
    const inspector = await openInspector({ ...settings, PUBLIC_URL }, options);
    stoppers.push(inspector.close);
    // Each of these is stopped after requests have drained and before the database closes.
    const alsoStop = (stopOne: () => Promise<void>): unknown => stoppers.splice(1, 0, stopOne);
    alsoStop(await holdCatalog(inspector));

    if (only !== "web") {
      for (const module of inspector.modules) await module.onWorkerStart?.(inspector);
      alsoStop((await startWorker(inspector)).stop);
    }

    const build = only === "worker" ? undefined : (development?.build ?? builtConsole);
    const handler = requestListener(inspector, build);
    listener.answerWith(development?.wrap(handler) ?? handler);

    // A load balancer goes on sending requests until it has seen the readiness probe fail.
    stoppers.unshift(async () => {
      startDraining(inspector);
      await sleep(settings.SHUTDOWN_DELAY_SECONDS * SECOND);
    });

    return { inspector, url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
