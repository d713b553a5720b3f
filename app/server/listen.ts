import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";

const DRAIN_FOR = 10 * SECOND;

/** A request that arrives more slowly than this is answered 408, and its connection closed. */
const TIMEOUTS = {
  headersTimeout: 10 * SECOND,
  requestTimeout: 30 * SECOND,
  connectionsCheckingInterval: SECOND,
};

export interface Listener {
  port: number;
  /** Until this is called, every request is answered 503. */
  answerWith(handler: RequestListener): void;
  /** Lets requests in flight finish. */
  close(): Promise<void>;
}

const starting: RequestListener = (_request, response) => {
  const error = { code: "unavailable", message: "The server is starting. Try again." };
  response.writeHead(503, { "Content-Type": "application/json", "Retry-After": "1" });
  response.end(JSON.stringify({ error }));
};

/** Takes the port first, so that a clash is reported before anything else has started. */
export async function listen(host: string, port: number): Promise<Listener> {
  let handler = starting;
  const server = createServer(TIMEOUTS, (request, response) => handler(request, response));
  // Longer than the idle timeout of common load balancers, which must be the side that closes.
  server.keepAliveTimeout = 65 * SECOND;

  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new Error(
      `Cannot listen on ${host}:${port} (${describeError(error)}). Set HOST or PORT.`,
    );
  });

  return {
    port: (server.address() as AddressInfo).port,

    answerWith(next) {
      handler = next;
    },

    async close() {
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_FOR);
      await once(server.close(), "close");
      clearInterval(idle);
      clearTimeout(deadline);
    },
  };
}
