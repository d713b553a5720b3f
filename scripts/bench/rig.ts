import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";

export interface BenchDatabase {
  url: string;
  sql: postgres.Sql;
}

/** What one benchmark runs on: a new Postgres with its default settings, and a scratch folder. */
export interface Rig {
  folder: string;
  /** Small sizes, to try a benchmark out. */
  isQuick: boolean;
  createDatabase(): Promise<BenchDatabase>;
  /** Runs when the benchmark ends or is interrupted, last added first. */
  onEnd(cleanup: () => unknown): void;
  /** Tells the person waiting, apart from the report. */
  progress(message: string): void;
}

export async function withRig<T>(work: (rig: Rig) => Promise<T>, isQuick = false): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "inspector-bench-"));
  // Under root, Postgres runs as another user, who must be able to pass through.
  chmodSync(folder, 0o711);

  const cleanups: (() => unknown)[] = [() => rmSync(folder, { recursive: true, force: true })];
  const onEnd = (cleanup: () => unknown): unknown => cleanups.unshift(cleanup);

  const connect = (url: string): postgres.Sql => {
    const sql = postgres(url, { max: 4, onnotice: () => {} });
    onEnd(() => sql.end({ timeout: 1 }));
    return sql;
  };

  try {
    const server = await useEmbeddedPostgres(join(folder, "postgres"));
    onEnd(server.release);

    const admin = connect(server.url);
    let databases = 0;

    const rig: Rig = {
      folder,
      isQuick,
      onEnd,
      progress: (message) => console.error(`  ${message}`),

      async createDatabase() {
        databases += 1;
        const name = `bench_${databases}`;
        await admin`create database ${admin(name)}`;

        const url = new URL(name, server.url).href;
        return { url, sql: connect(url) };
      },
    };
    return await Promise.race([work(rig), interruption()]);
  } finally {
    for (const cleanup of cleanups.splice(0)) await cleanup();
  }
}

/** Postgres is detached from the terminal, so Ctrl-C must go through the cleanups. */
const interruption = (): Promise<never> =>
  new Promise((_, reject) => {
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.on(signal, () => reject(new Error("Interrupted.")));
    }
  });
