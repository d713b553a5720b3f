import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "#db/package-path.ts";

export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "inspector-command-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The built command, with these variables and no others. `line` is its words, or their text. */
export const runCommand = (line, env, { cwd = emptyFolder(), input = "" } = {}) =>
  new Promise((resolve) => {
    const args = [packagePath("scripts/bin.js"), ...(Array.isArray(line) ? line : line.split(" "))];
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end(input);
  });
