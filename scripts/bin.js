#!/usr/bin/env node
import { existsSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

// React picks its build when it is first imported, so this must come before any other code.
process.env.NODE_ENV ??= "production";
process.setSourceMapsEnabled(true);

// Where memory is plentiful, V8 lets the heap reach four times what is live before it collects.
setFlagsFromString("--heap-growing-percent=100");

const main = new URL("../build/cli/main.js", import.meta.url);
if (!existsSync(main)) {
  console.error("This copy has not been built. Run `npm run build` in it first.");
  process.exit(1);
}

await import(main.href);
