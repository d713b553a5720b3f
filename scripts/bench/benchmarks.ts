import type { Benchmark } from "./benchmark.ts";
import { bulkRepairBenchmark } from "./bulk-repair.ts";
import { checkBenchmark } from "./check/check.ts";
import { checkoutsBenchmark } from "./checkouts/checkouts.ts";
import { idleGrantBenchmark } from "./idle-grant.ts";
import { batchWorkBenchmark } from "./scale/batch-work.ts";
import { firstReportBenchmark } from "./scale/first-report.ts";
import { pagesBenchmark } from "./scale/pages.ts";
import { statementsBenchmark } from "./statements/statements.ts";

export const BENCHMARKS: readonly Benchmark[] = [
  // In the order of docs/performance.md.
  checkBenchmark,
  checkoutsBenchmark,
  idleGrantBenchmark,
  pagesBenchmark,
  batchWorkBenchmark,
  firstReportBenchmark,
  bulkRepairBenchmark,
  statementsBenchmark,
];
