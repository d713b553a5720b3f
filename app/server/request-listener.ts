import type { RequestListener } from "node:http";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { CHECK_ENDPOINT } from "#app/api/check.ts";
import type { Exchange, Reply } from "#app/api/http.ts";
import { callEndpoint } from "#app/api/mount.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { ConsoleBuild } from "./console.ts";
import { failureReply } from "./failure-reply.ts";
import { createHttpApp } from "./http-app.ts";
import { requestLog } from "./request-log.ts";

/**
 * Hono routes every request but the check. That sits in front of each of the product's own
 * requests, and is spared the cost of a web `Request` and `Response`.
 */
export function requestListener(inspector: Inspector, build?: ConsoleBuild): RequestListener {
  const app = createHttpApp(inspector, build);
  const begin = requestLog(inspector);

  const route = getRequestListener((request, bindings) => {
    const exchange = begin(bindings as HttpBindings);
    exchange.outgoing.setHeader("X-Request-Id", exchange.requestId);
    return app.fetch(request, exchange);
  });
  if (!build) return route;

  return (incoming, outgoing) => {
    const isCheck = incoming.url === CHECK_ENDPOINT.path && incoming.method === "POST";
    if (!isCheck) return route(incoming, outgoing);

    const exchange = begin({ incoming, outgoing });
    return callEndpoint(inspector, CHECK_ENDPOINT, exchange).then(
      (reply) => write(exchange, reply),
      (error: unknown) => write(exchange, failureReply(inspector, exchange, error)),
    );
  };
}

function write({ outgoing, requestId }: Exchange, { status, body, headers }: Reply): void {
  const json = JSON.stringify(body);

  outgoing.writeHead(status, {
    "Content-Type": "application/json",
    "Content-Length": Buffer.byteLength(json),
    "X-Request-Id": requestId,
    ...headers,
  });
  outgoing.end(json);
}
