import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { canReach, locateBinaries, postgresUser, type SystemUser } from "./binaries.ts";
import { isAlive } from "./processes.ts";

const USER = "inspector";
const START_TRIES = 10;

// Under plain "C", trigram search ignores every letter outside ASCII.
const LOCALE = process.platform === "linux" ? "C.UTF-8" : "en_US.UTF-8";

/** One Postgres data directory and the server on it. */
export interface Cluster {
  isRunning(): boolean;
  start(settings: Record<string, string>): Promise<void>;
  stop(mode?: "fast" | "immediate"): Promise<void>;
  url(): string;
}

/** Opens the cluster kept in `folder`, creating it on first use. */
export async function openCluster(folder: string): Promise<Cluster> {
  const user = postgresUser();
  const binaries = await locateBinaries(user);
  const data = join(folder, "data");
  const passwordFile = join(folder, "password");
  const portFile = join(folder, "port");
  const pidFile = join(data, "postmaster.pid");
  const logFile = join(folder, "postgres.log");

  const run = (program: string, args: string[]): Promise<unknown> =>
    promisify(execFile)(join(binaries, program), args, { ...user, cwd: folder });

  prepareFolder(folder, user);
  if (!fs.existsSync(data)) {
    fs.writeFileSync(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600 });
    if (user) fs.chownSync(passwordFile, user.uid, user.gid);

    // Built aside and renamed, so that an interrupted first start leaves no half-made cluster.
    const staging = `${data}.new`;
    fs.rmSync(staging, { recursive: true, force: true });
    await run("initdb", [
      ...["-D", staging, "-U", USER, "--pwfile", passwordFile, "-A", "scram-sha-256"],
      ...["-E", "UTF8", `--locale=${LOCALE}`],
    ]);
    fs.renameSync(staging, data);
  }

  const isRunning = (): boolean =>
    fs.existsSync(pidFile) && isAlive(Number.parseInt(read(pidFile), 10), "bin/postgres");

  return {
    isRunning,

    async start(settings) {
      const port = await freePort(fs.existsSync(portFile) ? Number(read(portFile)) : 0);
      fs.writeFileSync(portFile, String(port));

      const all = { port, listen_addresses: "127.0.0.1", unix_socket_directories: "", ...settings };
      const options = Object.entries(all).map(([name, value]) => `-c ${name}=${value}`);

      // The children of a killed server hold its shared memory for a moment longer.
      for (let tries = 0; tries < START_TRIES; tries += 1) {
        if (!isRunning()) fs.rmSync(pidFile, { force: true });
        try {
          await run("pg_ctl", ["start", "-w", "-D", data, "-l", logFile, "-o", options.join(" ")]);
          return;
        } catch {
          await sleep(500);
        }
      }
      const lastLines = read(logFile).trim().split("\n").slice(-5).join("\n");
      throw new Error(`Embedded Postgres did not start. ${logFile} ends:\n${lastLines}`);
    },

    async stop(mode = "fast") {
      await run("pg_ctl", ["stop", "-w", "-m", mode, "-D", data]);
    },

    url: () => `postgres://${USER}:${read(passwordFile)}@127.0.0.1:${read(portFile)}/postgres`,
  };
}

const read = (file: string): string => fs.readFileSync(file, "utf8");

function prepareFolder(folder: string, user: SystemUser | undefined): void {
  fs.mkdirSync(folder, { recursive: true });
  fs.chmodSync(folder, 0o700);
  if (!user) return;

  fs.chownSync(folder, user.uid, user.gid);
  if (!canReach(user, folder)) {
    throw new Error(
      `Postgres cannot run as root, and no other user can reach ${folder}. ` +
        "Set DATA_DIR to a folder outside private ones, such as /var/lib/entitlement-inspector.",
    );
  }
}

/** The preferred port if it is free, so that the address outlives a restart; else any. */
export function freePort(preferred: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer();
    probe.once("error", (error) => (preferred ? resolve(freePort(0)) : reject(error)));
    probe.listen(preferred, "127.0.0.1", () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}
