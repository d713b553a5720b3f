import type { Inspector } from "./inspector.ts";

declare module "@remix-run/node" {
  interface AppLoadContext {
    inspector: Inspector;
    /** Lets this response's own scripts past the content security policy. */
    nonce: string;
    /** The visitor's IP address. */
    address: string | null;
    requestId: string;
  }
}
