import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { type Environment, parseSettings, type Settings } from "#app/platform/runtime/settings.ts";
import { dataFolder } from "#app/server/open-inspector.ts";
import { isAlive } from "#db/embedded/processes.ts";

const markerSchema = z.object({ pid: z.int(), environment: z.record(z.string(), z.string()) });

/** Apart from the real embedded database, which is beside it. */
export const demoFolder = (settings: Settings): string => join(dataFolder(settings), "demo");

const markerPath = (settings: Settings): string => join(demoFolder(settings), "running.json");

/** Leaves the demo's settings where other commands find them. Returns the file's path. */
export function announceDemo(own: Settings, environment: Environment): string {
  const path = markerPath(own);
  writeFileSync(path, JSON.stringify({ pid: process.pid, environment }), { mode: 0o600 });
  return path;
}

/** The settings of the demo that is running on this data folder, if one is. */
export function runningDemo(own: Settings): Settings | undefined {
  const path = markerPath(own);
  if (!existsSync(path)) return undefined;

  const { pid, environment } = markerSchema.parse(JSON.parse(readFileSync(path, "utf8")));
  // After a crash in a container, this very process may have inherited the id.
  return pid !== process.pid && isAlive(pid, "node") ? parseSettings(environment) : undefined;
}
