// Installs and builds when either is out of date. Plain JavaScript: it runs before any install.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @type {(path: string) => string[]} */
const filesUnder = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => name !== "node_modules")
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];

/** @type {(paths: string[]) => string} */
const fingerprint = (paths) => {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
};

/** @type {(step: { title: string, command: string, inputs: string[], stamp: string }) => void} */
const runIfChanged = ({ title, command, inputs, stamp }) => {
  const expected = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === expected) return;

  console.error(`${title}…`);
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) {
    console.error(`\`${command}\` failed; its output is above.`);
    process.exit(status ?? 1);
  }
  writeFileSync(stamp, expected);
};

runIfChanged({
  title: "Installing dependencies",
  command: "npm ci --include=dev --include=optional --ignore-scripts --loglevel=error",
  inputs: ["package-lock.json"],
  stamp: "node_modules/.installed-from",
});

runIfChanged({
  title: "Building",
  command: "npm run --silent build",
  inputs: [
    "app",
    "db",
    "public",
    "scripts",
    "package-lock.json",
    "remix.config.js",
    "vite.config.ts",
  ],
  stamp: "build/.built-from",
});
