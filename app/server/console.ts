import { randomBytes } from "node:crypto";
import { pathToFileURL } from "node:url";
import { serveStatic } from "@hono/node-server/serve-static";
import { createRequestHandler, type ServerBuild } from "@remix-run/node";
import type { Hono } from "hono";
import { type HttpEnv, refusalResponse } from "#app/api/http.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { contentSecurityPolicy } from "#app/platform/ui/content-security-policy.ts";
import { packagePath } from "#db/package-path.ts";
import { crossSiteRefusal, withSecurityHeaders } from "./console-security.ts";

export type ConsoleBuild = () => Promise<ServerBuild>;

export const builtConsole: ConsoleBuild = () =>
  import(/* @vite-ignore */ pathToFileURL(packagePath("build/server/index.js")).href);

export function mountConsole(app: Hono<HttpEnv>, inspector: Inspector, build: ConsoleBuild): void {
  const render = createRequestHandler(build, process.env.NODE_ENV);

  app.get("/assets/*", async (c, next) => {
    await next();
    // Their names carry a hash of their content.
    if (c.res.ok) c.header("Cache-Control", "public, max-age=31536000, immutable");
  });
  app.get("*", serveStatic({ root: packagePath("build/client") }));

  app.all("*", async (c) => {
    const { PUBLIC_URL } = inspector.settings;
    const refusal = crossSiteRefusal(c.req.raw, PUBLIC_URL);
    if (refusal) return refusalResponse(c, refusal);

    const nonce = randomBytes(16).toString("base64");
    const { address, requestId } = c.env;
    const response = await render(c.req.raw, { inspector, nonce, address, requestId });

    // Hot reloading needs inline styles and a socket, both of which the policy forbids.
    const policy = build === builtConsole ? contentSecurityPolicy(nonce) : "frame-ancestors 'none'";
    return withSecurityHeaders(response, policy, PUBLIC_URL);
  });
}
