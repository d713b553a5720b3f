import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Role } from "#app/platform/staff/permissions.ts";
import { packagePath } from "#db/package-path.ts";
import type { Simulator } from "#scripts/simulator/simulator.ts";
import type { BenchDatabase, Rig } from "./rig.ts";
import { type ServerProcess, startServerProcess } from "./server-process.ts";
import { stripeSettings } from "./stripe.ts";
import { type Patience, waitUntil } from "./wait.ts";

const COMMAND = packagePath("scripts/bin.js");

export interface Product extends ServerProcess {
  database: BenchDatabase;
  /** The variables that it was started with. */
  env: Record<string, string>;
  /** Runs the command line beside the server, and returns what it printed. */
  command(...args: string[]): Promise<string>;
  createKey(role: Role): Promise<string>;
  /** Waits until no job is running or due. */
  settle(patience?: Patience): Promise<void>;
}

/** The built `serve` in a process of its own. Only the limit on Stripe reads is not the default. */
export async function startProduct(
  rig: Rig,
  stripe: Simulator,
  options: { database?: BenchDatabase; env?: Record<string, string> } = {},
): Promise<Product> {
  const database = options.database ?? (await rig.createDatabase());
  const env = {
    NODE_ENV: "production" as const,
    DATABASE_URL: database.url,
    INSPECTOR_CONFIG: packagePath("scripts/bench/inspector.yaml"),
    LOG_LEVEL: "warn",
    ...stripeSettings(stripe),
    STRIPE_READS_PER_SECOND: "100000",
    ...options.env,
  };
  const server = await startServerProcess(rig, [COMMAND, "serve"], env);

  const command = async (...args: string[]): Promise<string> => {
    const run = promisify(execFile);
    const { stdout } = await run(process.execPath, [COMMAND, ...args], { cwd: rig.folder, env });
    return stdout.trim();
  };

  const isIdle = async (): Promise<boolean> => {
    const busy = await database.sql`
      select from inspector_jobs.jobs
      where locked_at is not null or (run_at <= now() and attempts < max_attempts) limit 1`;
    return busy.length === 0;
  };

  return {
    ...server,
    database,
    env,
    command,
    createKey: (role) => command("key", "create", "--name", `bench-${role}`, "--role", role),
    settle: (patience) => waitUntil("the job queue to empty", isIdle, patience),
  };
}
