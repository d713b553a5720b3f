import { randomUUID } from "node:crypto";
import type { HttpBindings } from "@hono/node-server";
import { Counter } from "prom-client";
import type { Exchange } from "#app/api/http.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { clientAddressReader } from "./client-address.ts";

const SANE_ID = /^[\w.:=/+-]{1,128}$/;
const MAX_PATH_LENGTH = 300;

/** Logged only when they fail: checks have the decision log, and probes say nothing new. */
const ROUTINE = /^\/(api\/v1\/check$|ofrep\/v1\/evaluate\/|healthz$|readyz$|metrics$)/;

/** What nginx logs when the caller hangs up before the answer is complete. */
const CALLER_LEFT = 499;

/** Gives each request an id and an address, and writes its line once it has been answered. */
export function requestLog({
  settings,
  log,
  metrics,
}: Inspector): (bindings: HttpBindings) => Exchange {
  const clientAddress = clientAddressReader(settings.TRUSTED_PROXIES);
  // Handed to the counter only when it is read, as finding a label costs more than a check can spare.
  const uncounted = new Map([200, 500, 503].map((status) => [status, 0]));
  new Counter({
    name: "inspector_http_responses_total",
    help: "Requests answered, by status",
    labelNames: ["status"],
    registers: [metrics],
    collect() {
      for (const [status, count] of uncounted) this.inc({ status }, count);
      uncounted.clear();
    },
  });

  return ({ incoming, outgoing }) => {
    const startedAt = performance.now();
    const given = incoming.headers["x-request-id"];
    const requestId = typeof given === "string" && SANE_ID.test(given) ? given : randomUUID();
    const address = clientAddress(incoming);
    const path = withoutQuery(incoming.url ?? "");

    outgoing.on("close", () => {
      const status = outgoing.writableEnded ? outgoing.statusCode : CALLER_LEFT;
      uncounted.set(status, (uncounted.get(status) ?? 0) + 1);
      if (status < 400 && ROUTINE.test(path)) return;

      const ms = Math.round(performance.now() - startedAt);
      const line = {
        requestId,
        method: incoming.method,
        path: loggablePath(path),
        status,
        ms,
        address,
      };
      log[status >= 500 ? "warn" : "info"](line, "Request");
    });

    return { incoming, outgoing, requestId, address, path };
  };
}

const withoutQuery = (url: string): string =>
  url.includes("?") ? url.slice(0, url.indexOf("?")) : url;

/** One-time tokens travel in the query, which a mail program may have mangled into the path. */
const loggablePath = (path: string): string =>
  path.replace(/(%3F|%253F|&|token=).*/is, "").slice(0, MAX_PATH_LENGTH);
