// Installs and builds when either is out of date, ahead of an npm script.
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build, ensureBuilt } from "./checkout/build.js";
import { ensureInstalled } from "./checkout/install.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { values } = parseArgs({
  options: { rebuild: { type: "boolean" }, "install-only": { type: "boolean" } },
});

/** `prepare` is for packing and for installs from git, but npm also runs it after `npm ci` here. */
const { npm_lifecycle_event, npm_command, npm_config_global, npm_config_local_prefix } =
  process.env;
const isOwnInstall =
  npm_lifecycle_event === "prepare" &&
  ["ci", "install"].includes(npm_command ?? "") &&
  npm_config_global !== "true" &&
  realpathSync(npm_config_local_prefix ?? ".") === process.cwd();

if (!isOwnInstall) {
  ensureInstalled({ tools: true });

  if (values.rebuild) build();
  else if (!values["install-only"]) ensureBuilt();
}
