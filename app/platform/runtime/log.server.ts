import { type Logger, pino } from "pino";
import { describeError, withoutSecrets } from "./errors.ts";
import type { Settings } from "./settings.ts";

/** JSON lines on standard error, which leaves standard output to what a command reports. */
export function createLog(level: Settings["LOG_LEVEL"]): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // Errors carry request bodies and query parameters, so only their words and frames are kept.
      serializers: { err: (error: unknown) => ({ message: describeError(error), at: at(error) }) },
      hooks: { streamWrite: withoutSecrets },
    },
    process.stderr,
  );
}

function at(error: unknown): string[] {
  const lines = error instanceof Error ? (error.stack?.split("\n") ?? []) : [];
  return lines.filter((line) => line.startsWith("    at ")).map((line) => line.slice(7));
}
