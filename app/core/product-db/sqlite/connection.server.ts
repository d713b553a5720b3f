import { fork } from "node:child_process";
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { packagePath } from "#db/package-path.ts";
import type { Pooled } from "../common/pool.server.ts";
import type { Bound } from "../common/session.ts";
import { TIMEOUTS, tooLate } from "../driver.server.ts";
import { type ProductErrorKind, productError } from "../errors.ts";

interface Reply {
  names: string[];
  rows: unknown[][];
  failure?: { message: string; code?: string };
}

export interface Connection extends Pooled {
  /** With no values, the text is a script. The connection is destroyed if it takes too long. */
  send(request: { text: string; values?: Bound[] }, timeout: number): Promise<Reply>;
}

/** Tells the file from another that has since taken its path. Null if there is none. */
function identityOf(path: string): string | null {
  const file = statSync(path, { bigint: true, throwIfNoEntry: false });
  return file?.isFile() ? `${file.dev}:${file.ino}` : null;
}

/**
 * Each connection is a process. In ours, the library would block the event loop for as long as a
 * query runs, could not always be stopped, and would abort everything on text that is not UTF-8.
 */
export async function openConnection(path: string, mode: "ro" | "rw"): Promise<Connection> {
  const identity = identityOf(path);
  if (!identity) throw productError(`The product's database: there is no file at ${path}.`);

  const child = fork(
    packagePath("app/core/product-db/sqlite/child.js"),
    [`${pathToFileURL(path)}?mode=${mode}`],
    {
      env: { NODE_ENV: "production" },
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    },
  );
  let [log, isAlive] = ["", true];
  child.stderr?.on("data", (chunk) => {
    log += chunk;
  });

  const waiting: ((reply: Reply) => void)[] = [];
  function end(message: string): void {
    isAlive = false;
    for (const settle of waiting.splice(0)) settle({ names: [], rows: [], failure: { message } });
  }
  child.on("message", (reply: Reply) => waiting.shift()?.(reply));
  child.on("error", ({ message }) => end(message));
  child.on("close", () => end(whyEnded(log)));

  function destroy(): void {
    isAlive = false;
    child.kill("SIGKILL");
  }

  async function nextReply(timeout: number): Promise<Reply> {
    const next = new Promise<Reply>((resolve) => waiting.push(resolve));
    const reply = await withDeadline(next, timeout, () => {
      destroy();
      return tooLate();
    });
    const { failure } = reply;
    if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
    return reply;
  }

  await nextReply(TIMEOUTS.connect);
  return {
    async send(request, timeout) {
      if (!isAlive) throw new Error("The connection has been closed.");
      child.send(request);
      return nextReply(timeout);
    },
    isUsable: () => isAlive && identityOf(path) === identity,
    destroy,
  };
}

function whyEnded(log: string): string {
  if (log.includes("Utf8Error")) return "A value that was read is not valid UTF-8 text.";
  return /^\w*Error.*/m.exec(log)?.[0] ?? "The connection has been closed.";
}

export function kindOf(error: unknown): ProductErrorKind {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  if (/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(code)) return "rejected";
  return code === "SQLITE_ERROR" ? "schema" : "outage";
}
