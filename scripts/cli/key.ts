import { Command, Option } from "commander";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { createApiKey, newKeyInput } from "#app/platform/staff/api-keys.server.ts";
import { listApiKeys, revokeApiKey } from "#app/platform/staff/manage-keys.server.ts";
import { ROLES } from "#app/platform/staff/permissions.ts";
import { keyTarget } from "#app/platform/staff/staff-input.ts";
import { orExit, withInspector } from "./command-context.ts";
import { jsonOption, type ReportOptions, reportTable } from "./output.ts";

export function keyCommand(): Command {
  const key = new Command("key").description("manage API keys");

  key
    .command("create")
    .description("print a new API key, which cannot be shown again")
    .requiredOption("--name <name>", "what the key is for")
    .addOption(new Option("--role <role>", "what it may do").choices(ROLES).makeOptionMandatory())
    .action(async (options: unknown) => {
      const input = orExit(parseInput(newKeyInput, options));
      const { secret } = await withInspector((inspector) =>
        createApiKey(inspector, COMMAND_LINE, input),
      );
      console.log(secret);
    });

  key
    .command("list")
    .description("list API keys, without their secrets")
    .addOption(jsonOption())
    .action(async (options: ReportOptions) => {
      const keys = await withInspector(listApiKeys);
      reportTable(options, keys, ["id", "name", "role", "lastUsedAt", "revokedAt"]);
    });

  key
    .command("revoke <id>")
    .description("refuse a key from its next request")
    .option("--reason <reason>", "why, for the audit trail")
    .action(async (id: string, options: object) => {
      const target = orExit(parseInput(keyTarget, { ...options, id }));
      orExit(await withInspector((inspector) => revokeApiKey(inspector, COMMAND_LINE, target)));
      console.log("The key is revoked.");
    });

  return key;
}
