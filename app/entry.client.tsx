import { RemixBrowser } from "@remix-run/react";
import { StrictMode, startTransition } from "react";
import { hydrateRoot } from "react-dom/client";
import { DocumentContext } from "#app/platform/ui/document-context.ts";

const nonce = document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? "";
const renderedAt = Number(document.documentElement.dataset.renderedAt);

// Radix locks scrolling with a style element, and looks for its nonce under this name.
Object.assign(globalThis, { __webpack_nonce__: nonce });

startTransition(() => {
  hydrateRoot(
    document,
    <StrictMode>
      <DocumentContext.Provider value={{ nonce, renderedAt }}>
        <RemixBrowser />
      </DocumentContext.Provider>
    </StrictMode>,
  );
});
