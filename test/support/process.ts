import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "#db/package-path.ts";
import { CATALOG } from "./catalog.ts";

/**
 * A folder to run the built command in, as an operator would. Its processes see `env` and nothing
 * of the test's own environment, and those still running when the test ends are stopped.
 */
export function createInstallation({ env, catalog = CATALOG, user, onEnd = onTestFinished }) {
  const folder = mkdtempSync(join(tmpdir(), "inspector-process-"));
  chmodSync(folder, 0o777);
  if (catalog) writeFileSync(join(folder, "inspector.yaml"), catalog);

  const started = [];
  onEnd(async () => {
    await Promise.all(started.map((one) => one.stop("SIGTERM")));
    rmSync(folder, { recursive: true, force: true });
  });

  function start(args, moreEnv) {
    const child = spawn(process.execPath, [packagePath("scripts/bin.js"), ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH, PORT: "0", ...env, ...moreEnv },
      ...user,
    });

    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].on("data", (chunk) => {
        output[stream] += chunk;
      });
    }

    const exited = once(child, "close").then(([code, signal]) => ({ code, signal, ...output }));
    const running = {
      exited,
      log: () => output.stderr,
      isAlive: () => child.exitCode === null && child.signalCode === null,

      stop(signal) {
        child.kill(signal);
        return exited;
      },

      /** Resolves with the first match in the log, or throws if the process ends without one. */
      logged: (pattern) =>
        new Promise((resolve, reject) => {
          const look = () => {
            const match = pattern.exec(output.stderr);
            if (match) resolve(match);
          };
          look();
          child.stderr.on("data", look);
          exited.then(() => reject(new Error(`\`${args.join(" ")}\` ended:\n${output.stderr}`)));
        }),
    };
    started.push(running);
    return running;
  }

  return {
    folder,

    async serve(moreEnv) {
      const server = start(["serve"], moreEnv);
      const [, url] = await server.logged(/"url":"([^"]+)".*"Serving"/);
      return { ...server, url };
    },

    async createKey() {
      const { code, stdout, stderr } = await start("key create --name test --role admin".split(" "))
        .exited;
      if (code !== 0) throw new Error(`\`key create\` failed:\n${stderr}`);
      return stdout.trim();
    },
  };
}

/** Calls `/api/v1` on a running process. */
export async function callApi({ url }, key, path, body) {
  const response = await fetch(`${url}/api/v1${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${key}` },
    body: body && JSON.stringify(body),
  });
  return { status: response.status, body: await response.json() };
}
