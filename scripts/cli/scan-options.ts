// What `scan` and `report` have in common.
import { type Command, Option } from "commander";
import type { ScanView } from "#app/features/drift/scan/scan.ts";
import { FINDING_KINDS, SEVERITIES, type Severity } from "#app/features/findings/finding.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import { jsonOption, type ReportOptions } from "./output.ts";

const EXIT = { inSync: 0, incomplete: 1, findings: 2 };

export interface ScanOptions extends ReportOptions {
  failOn: Severity | "never";
  trustMapping?: boolean;
}

export const withScanOptions = (command: Command): Command =>
  command
    .addOption(jsonOption())
    .addOption(
      new Option("--fail-on <severity>", "the least severe confirmed finding that exits with 2")
        .choices([...SEVERITIES, "never"])
        .default("low"),
    )
    .option("--trust-mapping", "the product query is right, however poorly it agrees with Stripe")
    .addHelpText(
      "after",
      "\nExits with 0 if no confirmed finding is open, 2 if one is, and 1 if the scan was incomplete.",
    );

export function exitCode(
  scan: ScanView,
  { kinds }: FindingSummary,
  failOn: ScanOptions["failOn"],
): number {
  if (scan.status !== "complete") return EXIT.incomplete;
  if (failOn === "never") return EXIT.inSync;

  const failing = SEVERITIES.slice(0, SEVERITIES.indexOf(failOn) + 1);
  const fails = kinds.some(({ kind }) => failing.includes(FINDING_KINDS[kind].severity));
  return fails ? EXIT.findings : EXIT.inSync;
}
