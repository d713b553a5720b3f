import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packagePath } from "#db/package-path.ts";
import { BARE_ENVIRONMENT } from "./running-command.ts";

const run = (...args) =>
  promisify(execFile)(process.execPath, [packagePath("scripts/bin.js"), ...args], {
    cwd: tmpdir(),
    // Help must not depend on sound settings.
    env: { ...BARE_ENVIRONMENT, PORT: "not a port" },
  });

test("--version prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));

  expect((await run("--version")).stdout).toBe(`${version}\n`);
});

test("--help lists every public command", async () => {
  const listed = (await run("--help")).stdout.match(/(?<=^ {2})[a-z]+/gm);
  const promised = "serve demo init doctor migrate operator key explain scan replay audit client";

  expect(listed).toEqual(expect.arrayContaining(promised.split(" ")));
});

test("a command's own --help needs none of its required options", async () => {
  expect((await run("key", "create", "--help")).stdout).toContain("--role <role>");
});
