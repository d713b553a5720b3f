import type { Feature } from "#app/runtime/feature.ts";

export const FEATURES: readonly Feature[] = [];
