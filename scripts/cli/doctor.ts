import { Command } from "commander";
import { AREAS, type Check, countOf } from "#app/features/setup/checks/check.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { readEnvironment } from "#app/platform/runtime/env-file.server.ts";
import { examine } from "./examine.ts";
import { jsonOption, type ReportOptions, report } from "./output.ts";

const STATUS_WIDTH = 9;
const INDENT = " ".repeat(2 + STATUS_WIDTH);

export const doctorCommand = (): Command =>
  new Command("doctor")
    .description("check every setting and connection, and say how to mend each fault")
    .addOption(jsonOption())
    .addHelpText("after", "\nExits with 1 if there is a fault. Warnings alone exit with 0.")
    .action(doctor);

async function doctor(options: ReportOptions): Promise<void> {
  const checks = await examine(readEnvironment());
  const [faults, warnings] = [countOf(checks, "fault"), countOf(checks, "warning")];
  process.exitCode = faults > 0 ? 1 : 0;

  const areas = [...groupBy(checks, ({ area }) => area)];
  const lines = [
    ...areas.flatMap(([area, own]) => [AREAS[area], ...own.map(describe)]),
    "",
    `${plural(faults, "fault")} and ${plural(warnings, "warning")}.`,
  ];
  const json = { ok: faults === 0, faults, warnings, checks: checks.map(publish) };
  report(options, json, lines.join("\n"));
}

/** Scripts that read `--json` know the fix as `mend`. */
const publish = ({ fix, ...check }: Check) => ({ ...check, mend: fix });

function describe({ status, detail, fix }: Check): string {
  const lines = [...detail.split("\n"), ...(fix ? [`To mend: ${fix}`] : [])];
  return `  ${status.padEnd(STATUS_WIDTH)}${lines.join(`\n${INDENT}`)}`;
}
