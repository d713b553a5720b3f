import { Command } from "commander";
import { diagnoseAccount } from "#app/features/diagnosis/diagnose-account.server.ts";
import type { Diagnosis } from "#app/features/diagnosis/diagnosis.ts";
import { orExit, withCatalog } from "./command-context.ts";
import { jsonOption, type ReportOptions, report } from "./output.ts";

export const explainCommand = (): Command =>
  new Command("explain")
    .description("say why an account is locked, with the evidence, the fix and a reply")
    .argument("<account>", "an account id, or a linked customer's")
    .option("--feature <key>", "the feature that is locked")
    .addOption(jsonOption())
    .action(async (account: string, options: ReportOptions & { feature?: string }) => {
      const diagnosis = orExit(
        await withCatalog((inspector) => diagnoseAccount(inspector, account, options.feature)),
      );
      report(options, diagnosis, inWords(diagnosis));
    });

function inWords(diagnosis: Diagnosis): string {
  const { account, cause, title, summary, evidence, unchecked, fix, reply } = diagnosis;
  return [
    `${account}: ${title} (${cause})`,
    summary,
    "",
    ...[...evidence, ...unchecked].map((line) => `- ${line}`),
    "",
    `Fix: ${fix}`,
    "",
    "Reply:",
    ...reply.split("\n").map((line) => line && `  ${line}`),
  ]
    .map((line) => line.replaceAll("\n", " "))
    .join("\n");
}
