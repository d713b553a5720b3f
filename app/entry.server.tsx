import type { AppLoadContext, EntryContext, HandleErrorFunction } from "@remix-run/node";
import { isRouteErrorResponse, RemixServer } from "@remix-run/react";
import { renderToString } from "react-dom/server";
import { DocumentContext } from "#app/platform/ui/document-context.ts";

/** Renders in one piece: no loader defers data, so streaming would gain nothing. */
export default function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  remixContext: EntryContext,
  loadContext: AppLoadContext,
): Response {
  const { nonce } = loadContext;
  const html = renderToString(
    <DocumentContext.Provider value={{ nonce, renderedAt: Date.now() }}>
      <RemixServer context={remixContext} url={request.url} nonce={nonce} />
    </DocumentContext.Provider>,
  );

  headers.set("Content-Type", "text/html; charset=utf-8");

  return new Response(`<!DOCTYPE html>${html}`, { status, headers });
}

/** Remix would print the whole error, with its query parameters. The log leaves those out. */
export const handleError: HandleErrorFunction = (error, { request, context }) => {
  if (request.signal.aborted || (isRouteErrorResponse(error) && error.status < 500)) return;

  const { inspector, requestId } = context;
  inspector.log.error(
    { err: error, requestId, path: new URL(request.url).pathname },
    "Page failed",
  );
};
