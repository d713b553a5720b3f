import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "#db/package-path.ts";

export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "inspector-setup-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The built command, with these variables and no others. */
export const runCommand = (line, env, cwd = emptyFolder()) =>
  new Promise((resolve) => {
    const args = [packagePath("scripts/bin.js"), ...line.split(" ")];
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
