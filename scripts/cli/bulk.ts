import { Argument, Command, Option } from "commander";
import { z } from "zod";
import { ACTIONS } from "#app/features/bulk/actions/index.server.ts";
import { ACTION_NAMES, type ActionName } from "#app/features/bulk/run.ts";
import { targetInput } from "#app/features/bulk/target.ts";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { type RunOptions, runInBulk } from "./bulk-run.ts";
import { orExit } from "./command-context.ts";
import { jsonOption } from "./output.ts";

export function repairCommand(): Command {
  return new Command("repair")
    .description("repair many findings in the product's database; needs no running server")
    .addOption(new Option("--kind <kind>", "findings of this kind").choices(REPAIRABLE_KINDS))
    .option("--incident <id>", "the findings of this incident")
    .option("--reason <reason>", "why, for the audit trail", "Repaired from the command line")
    .option("--dry-run", "print what would be written, and write nothing")
    .addOption(jsonOption())
    .action(({ kind, incident, ...options }: RunOptions & { kind?: string; incident?: string }) => {
      const filter = { ...(kind && { kind }), ...(incident !== undefined && { incident }) };
      const given = incident !== undefined && !kind ? { incident } : { filter };
      const target = orExit(parseInput(targetInput, given));
      return runInBulk({ action: "repair", target, terms: {} }, options);
    });
}

interface BulkOptions extends RunOptions {
  incident?: string;
  retry?: number;
  filter?: string[];
  all?: boolean;
  findings?: boolean;
}

export function bulkCommand(): Command {
  return new Command("bulk")
    .description("do one thing to many accounts; needs no running server")
    .addArgument(new Argument("<action>").choices(ACTION_NAMES))
    .argument("[ids...]", "findings, accounts, overrides or events, as the action takes")
    .option("--incident <id>", "the findings of this incident")
    .option("--retry <run>", "the accounts that this run failed on or did not reach", Number)
    .option("--filter <name=value...>", "what matches these parameters of the API's list")
    .addOption(new Option("--all", "everything that the action can apply to").conflicts("filter"))
    .option("--findings", "the ids or the filter are of findings")
    .option("--reason <reason>", "why, for the audit trail; required unless this is a dry run")
    .option("--days <days>", "snooze: for how long")
    .option("--plan <key>", "grant: a plan")
    .option("--feature <key>", "grant: a feature, or the limit to raise")
    .option("--limit <number>", "grant: the raised limit")
    .option("--block <feature>", "grant: block a feature, or all")
    .option("--starts-at <time>", "grant: from this ISO 8601 time")
    .option("--hours <hours>", "grant, extend: for or by how long")
    .option("--expires-at <time>", "grant, extend: until this ISO 8601 time")
    .option("--ticket <ticket>", "grant, extend: a link or a number")
    .option("--confirm", "send: also events that are outdated, or in another API version")
    .option("--repair", "send: then repair the rows that are still wrong")
    .option("--dry-run", "print what would be done, and change nothing")
    .addOption(jsonOption())
    .action((action: ActionName, ids: string[], options: BulkOptions) => {
      const { incident, retry, filter, all, findings, reason, dryRun, json, ...rest } = options;
      const list = findings ? "findings" : ACTIONS[action].list.name;
      const target = orExit(
        parseInput(targetInput, {
          ...(ids.length > 0 && { [list]: ids }),
          ...((filter || all) && { filter: Object.fromEntries(filter?.map(toPair) ?? []), list }),
          incident,
          retry,
        }),
      );
      const terms = orExit(parseInput(z.strictObject(ACTIONS[action].terms.shape), rest));
      return runInBulk({ action, target, terms }, { reason, dryRun, json });
    });
}

function toPair(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name || !value) throw new Error(`--filter takes NAME=VALUE, and got "${text}".`);
  return [name, value];
}
