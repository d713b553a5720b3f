import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { packagePath } from "#db/package-path.ts";
import type { Rig } from "./rig.ts";
import { waitUntil } from "./wait.ts";

export interface ServerProcess {
  url: string;
  pid: number;
  /** Lets it drain, as a deploy would. */
  stop(): Promise<void>;
}

/**
 * Runs Node with `args` until the benchmark ends. The server takes its port from `PORT` and answers
 * `/readyz`. It gets no variable but those given, and no `.env`, so no real key can reach it.
 */
export async function startServerProcess(
  rig: Rig,
  args: string[],
  env: Record<string, string>,
): Promise<ServerProcess> {
  const port = await freePort();
  const child = spawn(process.execPath, [...profiling(), ...args], {
    cwd: rig.folder,
    env: { ...env, NODE_ENV: "production", PORT: String(port) },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  const stop = async (): Promise<void> => {
    child.kill("SIGTERM");
    await exited;
  };
  rig.onEnd(stop);

  const url = `http://127.0.0.1:${port}`;
  await waitUntil(`${args.at(-1)} to be ready`, async () => {
    if (child.exitCode !== null) throw new Error(`\`node ${args.join(" ")}\` did not start.`);
    return (await fetch(`${url}/readyz`).catch(() => undefined))?.ok === true;
  });
  return { url, pid: child.pid ?? 0, stop };
}

/** The arguments that run one of our TypeScript files. */
export const typeScript = (path: string): string[] => [
  "--import",
  import.meta.resolve("tsx"),
  packagePath(path),
];

function profiling(): string[] {
  const folder = process.env.BENCH_PROFILES;
  return folder ? ["--cpu-prof", `--cpu-prof-dir=${folder}`] : [];
}

async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");

  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
