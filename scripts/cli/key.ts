import { Command, Option } from "commander";
import { COMMAND_LINE } from "#app/staff/actor.ts";
import { createApiKey, newKeyInput } from "#app/staff/api-keys.server.ts";
import { ROLES } from "#app/staff/permissions.ts";
import { parseInput } from "#app/values/outcome.ts";
import { orExit, withInspector } from "./command-context.ts";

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

  return key;
}
