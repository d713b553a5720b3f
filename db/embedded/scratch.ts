import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { canReach, postgresUser } from "./binaries.ts";
import { useEmbeddedPostgres } from "./launcher.ts";

/** Nothing in it outlives the process, so nothing need survive a crash. */
const DISPOSABLE = {
  fsync: "off",
  synchronous_commit: "off",
  full_page_writes: "off",
  wal_level: "minimal",
  max_wal_senders: "0",
  jit: "off",
};

export interface ScratchPostgres {
  /** Resolves once it has started. */
  url: Promise<string>;
  /** Stops it and deletes all that it holds. It may be called while it is still starting. */
  remove(): Promise<void>;
}

/** A Postgres in a temporary folder, for the length of one command. */
export function startScratchPostgres(): ScratchPostgres {
  const user = postgresUser();
  const parent = user && !canReach(user, tmpdir()) ? "/tmp" : tmpdir();
  const folder = mkdtempSync(join(parent, "entitlement-inspector-"));
  // Under root, Postgres runs as another user, who must be able to pass through.
  if (user) chmodSync(folder, 0o711);
  // That user may also need a copy of the programs, which is then deleted with the rest.
  process.env.TMPDIR = folder;

  const starting = useEmbeddedPostgres(join(folder, "postgres"), DISPOSABLE);
  return {
    url: starting.then(({ url }) => url),

    async remove() {
      // A second Ctrl-C ends `pg_ctl`, but by then the server has been told to stop.
      await starting.then(({ release }) => release()).catch(() => {});
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
      process.env.TMPDIR = parent;
    },
  };
}
