import type { Benchmark } from "./benchmark.ts";
import { idleGrantBenchmark } from "./idle-grant.ts";

export const BENCHMARKS: readonly Benchmark[] = [
  // In the order of docs/performance.md.
  idleGrantBenchmark,
];
