import type { AppLoadContext, EntryContext } from "@remix-run/node";
import { RemixServer } from "@remix-run/react";
import { renderToString } from "react-dom/server";
import { DocumentContext } from "#app/ui/document-context.ts";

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
