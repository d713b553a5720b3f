#!/usr/bin/env node
// React picks its build when it is first imported, so this must come before any other code.
process.env.NODE_ENV ??= "production";
process.setSourceMapsEnabled(true);

await import(new URL("../build/cli/main.js", import.meta.url).href);
