import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { readEnvironment } from "#app/platform/runtime/env-file.server.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { parseSettings, type Settings } from "#app/platform/runtime/settings.ts";
import { type OpenInspector, openInspector } from "#app/server/open-inspector.ts";
import { startScratchPostgres } from "#db/embedded/scratch.ts";

/** With no other setting, nothing can reach an installation, write to the product or send an alert. */
const READ_ONLY_SETTINGS: (keyof Settings)[] = [
  "STRIPE_SECRET_KEY",
  "STRIPE_API_BASE",
  "STRIPE_READS_PER_SECOND",
  "PRODUCT_DATABASE_URL",
  "INSPECTOR_CONFIG",
  "LOG_LEVEL",
];

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function readOnlySettings(): Settings {
  const environment = { LOG_LEVEL: "silent", ...readEnvironment() };
  const kept = Object.entries(environment).filter(([name]) =>
    READ_ONLY_SETTINGS.some((one) => one === name),
  );
  return parseSettings(Object.fromEntries(kept));
}

/**
 * Runs `work` on a database of its own, which is deleted however the process ends, short of SIGKILL.
 * `onStop` is called when it is cut short, before that.
 */
export async function withScratchInspector<T>(
  settings: Settings,
  work: (inspector: Inspector) => Promise<T>,
  onStop: () => void,
): Promise<T> {
  let removal: Promise<void> | undefined;
  let isStopping = false;
  const remove = (): Promise<void> => (removal ??= postgres.remove());

  // Postgres is detached from the terminal, so it would outlive a process that simply ended.
  function stop(code: number): void {
    if (!isStopping) onStop();
    isStopping = true;
    void remove().finally(() => process.exit(code));
  }
  for (const signal of SIGNALS) process.on(signal, () => stop(128 + constants.signals[signal]));
  process.on("uncaughtException", (error) => {
    if (isStopping) return;
    stop(1);
    console.error(describeError(error));
  });

  const postgres = startScratchPostgres();
  let inspector: OpenInspector | undefined;
  try {
    inspector = await openInspector({ ...settings, DATABASE_URL: await postgres.url });
    return await work(inspector);
  } finally {
    await (inspector?.close() ?? Promise.resolve()).finally(remove);
    // Ctrl-C also ends the programs that we run, and their failure can arrive ahead of the signal.
    await sleep(10);
    // What failed once the database was taken away is no result, and the process is about to end.
    if (isStopping) await new Promise(() => {});
  }
}
