import { Command } from "commander";
import { readEnvironment } from "#app/runtime/env-file.server.ts";
import { AREAS, type Check, countOf } from "#app/setup/checks/check.ts";
import { groupBy } from "#app/values/groups.ts";
import { plural } from "#app/values/text.ts";
import { examine } from "./examine.ts";

const STATUS_WIDTH = 9;
const INDENT = " ".repeat(2 + STATUS_WIDTH);

export const doctorCommand = (): Command =>
  new Command("doctor")
    .description("check every setting and connection, and say how to mend each fault")
    .option("--json", "print the result as JSON")
    .addHelpText("after", "\nExits with 1 if there is a fault. Warnings alone exit with 0.")
    .action(doctor);

async function doctor({ json }: { json?: boolean }): Promise<void> {
  const checks = await examine(readEnvironment());
  const [faults, warnings] = [countOf(checks, "fault"), countOf(checks, "warning")];
  process.exitCode = faults > 0 ? 1 : 0;

  if (json) {
    console.log(JSON.stringify({ ok: faults === 0, faults, warnings, checks }, null, 2));
    return;
  }

  for (const [area, own] of groupBy(checks, (check) => check.area)) {
    console.log([AREAS[area], ...own.map(describe)].join("\n"));
  }
  console.log(`\n${plural(faults, "fault")} and ${plural(warnings, "warning")}.`);
}

function describe({ status, detail, mend }: Check): string {
  const lines = [...detail.split("\n"), ...(mend ? [`To mend: ${mend}`] : [])];
  return `  ${status.padEnd(STATUS_WIDTH)}${lines.join(`\n${INDENT}`)}`;
}
