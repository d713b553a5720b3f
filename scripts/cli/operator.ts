import { text } from "node:stream/consumers";
import { Command, Option } from "commander";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addStaff, inviteStaff } from "#app/platform/staff/add-staff.server.ts";
import { listStaff } from "#app/platform/staff/directory.server.ts";
import { disableStaff, issueResetLink } from "#app/platform/staff/manage-staff.server.ts";
import { newPassword, newStaffInput, staffTarget } from "#app/platform/staff/staff-input.ts";
import { orExit, withInspector } from "./command-context.ts";
import { jsonOption, type ReportOptions, reportTable } from "./output.ts";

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

  operator
    .command("list")
    .description("list members of staff")
    .addOption(jsonOption())
    .action(list);

  operator
    .command("reset <email>")
    .description("print a one-time link to set a new password")
    .option("--remove-authenticator", "also remove their authenticator, as for a lost phone")
    .action(reset);

  operator
    .command("disable <email>")
    .description("sign a person out, and keep them out")
    .option("--reason <reason>", "why, for the audit trail")
    .action(disable);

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

async function list(options: ReportOptions): Promise<void> {
  const people = await withInspector(listStaff);
  reportTable(options, people, ["email", "role", "status", "lastSignInAt"]);
}

async function reset(email: string, options: { removeAuthenticator?: boolean }): Promise<void> {
  const target = { ...options, ...orExit(parseInput(staffTarget, { email })) };
  const { link } = orExit(
    await withInspector((inspector) => issueResetLink(inspector, COMMAND_LINE, target)),
  );
  console.log(link);
}

async function disable(email: string, options: object): Promise<void> {
  const target = orExit(parseInput(staffTarget, { ...options, email }));
  orExit(await withInspector((inspector) => disableStaff(inspector, COMMAND_LINE, target)));
  console.log(`${target.email} is disabled.`);
}
