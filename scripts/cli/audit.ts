import { pipeline } from "node:stream/promises";
import { Command, Option } from "commander";
import { z } from "zod";
import { withAccountId } from "#app/core/accounts/find.server.ts";
import { headInput } from "#app/platform/audit/chain.ts";
import { auditFilters } from "#app/platform/audit/entry.ts";
import { EXPORT_FORMATS, exportAudit } from "#app/platform/audit/export.server.ts";
import { currentHead } from "#app/platform/audit/trail.server.ts";
import { verifyAudit } from "#app/platform/audit/verify.server.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { orExit, withInspector } from "./command-context.ts";
import { jsonOption, type ReportOptions, report } from "./output.ts";

export function auditCommand(): Command {
  const audit = new Command("audit").description("verify or export the audit trail");

  audit
    .command("verify")
    .description("check the hash chain, and exit with 1 if it is broken")
    .option("--head <head>", "a head exported earlier, to detect a trail cut short or rewritten")
    .addOption(jsonOption())
    .action(verify);

  audit
    .command("export")
    .description("write the trail to standard output, oldest first, and its head to standard error")
    .addOption(new Option("--format <format>").choices(EXPORT_FORMATS).default("jsonl"))
    .addOption(new Option("--json", "the same as --format jsonl").conflicts("format"))
    .option("--account <id>", "only this account's entries")
    .option("--actor <name>", "only this actor's entries")
    .option("--action <action>", "only this action, such as override.granted or override")
    .option("--since <time>", "from this ISO 8601 time")
    .option("--until <time>", "before this ISO 8601 time")
    .action(exportTrail);

  audit
    .command("head")
    .description("print the head of the chain, to keep outside the database")
    .addOption(jsonOption())
    .action(printHead);

  return audit;
}

async function verify(options: ReportOptions): Promise<void> {
  const { head } = orExit(parseInput(z.object({ head: headInput.optional() }), options));
  const result = await withInspector((inspector) => verifyAudit(inspector, head));
  if (!result.intact) process.exitCode = 1;

  const lines = result.intact
    ? [
        `The audit trail is intact: ${plural(result.entries, "entry", "entries")}.`,
        ...(result.head ? [`Head: ${result.head}`] : []),
      ]
    : ["The audit trail is broken.", ...result.faults.map(({ message }) => `  ${message}`)];
  report(options, result, lines.join("\n"));
}

async function exportTrail(options: unknown): Promise<void> {
  const request = orExit(
    parseInput(auditFilters.extend({ format: z.enum(EXPORT_FORMATS) }), options),
  );

  await withInspector(async (inspector) => {
    const lines = await exportAudit(
      inspector,
      COMMAND_LINE,
      await withAccountId(inspector, request),
    );
    console.error(`Head: ${await currentHead(inspector)}`);
    await pipeline(lines, process.stdout, { end: false });
  });
}

async function printHead(options: ReportOptions): Promise<void> {
  const head = await withInspector(currentHead);
  if (!head && !options.json) throw new Error("The audit trail is empty, so it has no head yet.");
  report(options, { head }, head ?? "");
}
