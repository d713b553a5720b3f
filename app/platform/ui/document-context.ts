import { createContext } from "react";

/** What the server knew when it rendered the page, which hydration has to reproduce. */
export const DocumentContext = createContext({ nonce: "", renderedAt: 0 });
