import type { Module } from "#app/platform/runtime/module.ts";
import { draftJob } from "./drafting.server.ts";
import { startFirstReport } from "./first-run.server.ts";

export const setupModule: Module = { jobs: [draftJob], onWorkerStart: startFirstReport };
