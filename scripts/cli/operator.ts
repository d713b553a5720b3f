import { text } from "node:stream/consumers";
import { Command, Option } from "commander";
import { COMMAND_LINE } from "#app/staff/actor.ts";
import { addStaff, inviteStaff } from "#app/staff/add-staff.server.ts";
import { STAFF_ROLES } from "#app/staff/permissions.ts";
import { newPassword, newStaffInput } from "#app/staff/staff-input.ts";
import { parseInput } from "#app/values/outcome.ts";
import { orExit, withInspector } from "./command-context.ts";

export function operatorCommand(): Command {
  const operator = new Command("operator").description("manage members of staff");

  operator
    .command("add <email>")
    .description("add a member of staff, and print a one-time link to set their password")
    .addOption(
      new Option("--role <role>", "what they may do").choices(STAFF_ROLES).makeOptionMandatory(),
    )
    .option("--name <name>", "how the console names them")
    .option("--password-stdin", "read their password from standard input instead")
    .action(add);

  return operator;
}

async function add(email: string, options: { passwordStdin?: boolean }): Promise<void> {
  const person = orExit(parseInput(newStaffInput, { ...options, email }));
  const added = `Added ${person.email} as ${person.role}.`;

  if (options.passwordStdin) {
    const line = (await text(process.stdin)).replace(/\r?\n$/, "");
    const password = orExit(parseInput(newPassword, line));
    orExit(
      await withInspector((inspector) =>
        addStaff(inspector, COMMAND_LINE, { ...person, password }),
      ),
    );
    console.error(added);
    return;
  }

  const { link } = orExit(
    await withInspector((inspector) => inviteStaff(inspector, COMMAND_LINE, person)),
  );
  console.error(`${added} This link sets their password. It works once, within 24 hours:`);
  console.log(link);
}
