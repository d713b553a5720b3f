import { adoptFirstCatalog } from "#app/core/catalog/adopt.server.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { readEnvironment } from "#app/platform/runtime/env-file.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { parseSettings, type Settings } from "#app/platform/runtime/settings.ts";
import { openInspector } from "#app/server/open-inspector.ts";
import { runningDemo } from "#scripts/demo/running-demo.ts";

export const readSettings = (): Settings => parseSettings(readEnvironment());

/** With nothing real configured, a command beside a running demo can only be meant for that. */
export function demoInUse(): Settings | undefined {
  const { STRIPE_SECRET_KEY, DATABASE_URL, DATA_DIR } = readEnvironment();
  if (STRIPE_SECRET_KEY?.trim() || DATABASE_URL?.trim()) return undefined;

  const demo = runningDemo(parseSettings({ DATA_DIR }));
  if (demo) console.error("Using the demo that is running.");
  return demo;
}

/** Runs one command against the installation, before its first `serve` or beside a running one. */
export async function withInspector<T>(work: (inspector: Inspector) => Promise<T>): Promise<T> {
  const own = readSettings();
  const demo = demoInUse();
  const inspector = await (demo ? openInspector(demo, { mode: "demo" }) : openInspector(own));
  try {
    return await work(inspector);
  } finally {
    await inspector.close();
  }
}

/** As `withInspector`, for a command that needs a catalogue. */
export const withCatalog = <T>(work: (inspector: Inspector) => Promise<T>): Promise<T> =>
  withInspector(async (inspector) => {
    await adoptFirstCatalog(inspector);
    return work(inspector);
  });

/** On the command line a refusal ends the command, with its message. */
export function orExit<T>(outcome: Outcome<T>): T {
  if (!outcome.ok) throw new Error(outcome.error.message);
  return outcome.value;
}

/** Resolves on the first SIGINT or SIGTERM. Later ones are ignored, as npm passes on a second. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => resolve());
  });
}
