import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureInstalled } from "./install.js";
import { runNpm } from "./npm.js";

const STAMP = "build/.built-from";

const SOURCES = [
  "app",
  "db",
  "public",
  "scripts",
  "package.json",
  "package-lock.json",
  "remix.config.js",
  "tsconfig.json",
  "vite.config.ts",
];

/** @type {(path: string) => string[]} */
const filesUnder = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => name !== "node_modules")
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];

/** @type {() => string} */
const fingerprint = () => {
  const hash = createHash("sha256");
  for (const file of SOURCES.filter(existsSync).flatMap(filesUnder).sort()) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
};

/** @type {() => void} */
export const build = () => {
  ensureInstalled({ tools: true });

  // Taken first, so that a file saved during the build leaves it out of date.
  const builtFrom = fingerprint();
  rmSync("build", { recursive: true, force: true });
  runNpm("Building", "run --silent bundle");
  writeFileSync(STAMP, builtFrom);
};

/** @type {() => void} */
export const ensureBuilt = () => {
  if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== fingerprint()) build();
};
