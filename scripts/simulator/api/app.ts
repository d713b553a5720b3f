import type { HttpBindings } from "@hono/node-server";
import { Hono } from "hono";
import type { State } from "../state/state.ts";
import { errorResponse } from "./errors.ts";
import type { Faults } from "./faults.ts";
import type { Reads } from "./reads.ts";
import { readRoutes } from "./routes.ts";
import { writeRoutes } from "./writes.ts";

interface Parts {
  state: State;
  secretKey: string;
  productKey: string;
  faults: Faults;
  reads: Reads;
}

type App = Hono<{ Bindings: HttpBindings }>;

export function createApp({ state, secretKey, productKey, faults, reads }: Parts): App {
  const app: App = new Hono();

  app.use(async (context, next) => {
    const read = { method: context.req.method, path: context.req.path, query: context.req.query() };
    reads.record(read);

    await next();
    context.res = await faults.distort(read, context.res, context.env.incoming.socket);
  });

  app.use(async (context, next) => {
    const authorization = context.req.header("Authorization");
    if (authorization === `Bearer ${productKey}`) return next();

    if (authorization !== `Bearer ${secretKey}`) {
      return errorResponse(401, { message: "Invalid API Key provided." });
    }

    if (context.req.method !== "GET") {
      return errorResponse(403, { message: "This key may only read." });
    }

    return next();
  });

  app.route("/", readRoutes(state));
  app.route("/", writeRoutes(state));
  app.notFound(({ req }) =>
    errorResponse(404, { message: `Unrecognized request URL (${req.method}: ${req.path}).` }),
  );

  return app;
}
