// `npm start` runs this with `exec`, so that npm's SIGTERM reaches the server and not a shell
// between them. Windows has no `exec`, and takes the second half of that script.
import { ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";

ensureBuilt();
// A host that removes the build tools after building is not made to fetch them again.
ensureInstalled({ tools: false });

process.argv.splice(2, 0, "start");
await import("../bin.js");
