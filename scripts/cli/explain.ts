import { Command } from "commander";
import { diagnoseAccount } from "#app/diagnosis/diagnose-account.server.ts";
import { CAUSES, type Diagnosis } from "#app/diagnosis/diagnosis.ts";
import { orExit, withCatalog } from "./command-context.ts";

export const explainCommand = (): Command =>
  new Command("explain")
    .description("say why an account is locked, with the evidence, the fix and a reply")
    .argument("<account>", "an account id, or a linked customer's")
    .option("--feature <key>", "the feature that is locked")
    .option("--json", "report as JSON")
    .action(async (account: string, { feature, json }: { feature?: string; json?: boolean }) => {
      const diagnosis = orExit(
        await withCatalog((inspector) => diagnoseAccount(inspector, account, feature)),
      );
      console.log(json ? JSON.stringify(diagnosis, null, 2) : inWords(diagnosis));
    });

function inWords({ account, cause, summary, evidence, unchecked, fix, reply }: Diagnosis): string {
  return [
    `${account}: ${CAUSES[cause]} (${cause})`,
    summary,
    "",
    ...[...evidence, ...unchecked].map((line) => `- ${line}`),
    "",
    `Fix: ${fix}`,
    `Reply: ${reply}`,
  ]
    .map((line) => line.replace(/\p{Cc}/gu, " "))
    .join("\n");
}
