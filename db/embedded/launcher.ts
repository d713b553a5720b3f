import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openCluster } from "./cluster.ts";
import { isAlive } from "./processes.ts";

export interface EmbeddedPostgres {
  url: string;
  /** Stops the server, unless another process is still using it. */
  release(): Promise<void>;
}

/**
 * Starts the Postgres kept in `folder`, or joins it if it is running: beside `serve`, or after
 * `serve` was killed. Each user leaves a lease, and the last one out stops the server.
 */
export async function useEmbeddedPostgres(
  folder: string,
  settings: Record<string, string> = {},
): Promise<EmbeddedPostgres> {
  const leases = join(folder, "leases");
  const lease = join(leases, `${process.pid}.${randomUUID()}`);
  fs.mkdirSync(leases, { recursive: true });

  const cluster = await exclusively(folder, async () => {
    const opened = await openCluster(folder);
    if (!opened.isRunning()) await opened.start(settings);
    fs.writeFileSync(lease, "");
    return opened;
  });

  return {
    url: cluster.url(),
    release: () =>
      exclusively(folder, async () => {
        fs.rmSync(lease, { force: true });
        if (liveHolders(leases).length === 0 && cluster.isRunning()) await cluster.stop();
      }),
  };
}

/** A lock that a killed process cannot keep: claim, and go ahead only as the sole live claimant. */
async function exclusively<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const claims = join(folder, "claims");
  const claim = join(claims, `${process.pid}.${randomUUID()}`);
  fs.mkdirSync(claims, { recursive: true });

  for (;;) {
    fs.writeFileSync(claim, "");
    try {
      if (liveHolders(claims).length === 1) return await work();
    } finally {
      fs.rmSync(claim);
    }
    await sleep(50 + Math.random() * 100);
  }
}

/** The files in `folder` whose process lives. The rest are removed before their id is reused. */
function liveHolders(folder: string): string[] {
  return fs.readdirSync(folder).filter((name) => {
    if (isAlive(Number.parseInt(name, 10))) return true;
    fs.rmSync(join(folder, name), { force: true });
    return false;
  });
}
