import { existsSync, readFileSync } from "node:fs";
import { parse } from "dotenv";
import { decodeSavedText } from "#app/platform/lib/saved-text.ts";
import type { Environment } from "./settings.ts";

/** The process's variables over those of `.env`, so that a deployment can override the file. */
export function readEnvironment(file = ".env"): Environment {
  const fromFile = existsSync(file) ? parse(decodeSavedText(readFileSync(file))) : {};
  return { ...fromFile, ...process.env };
}
