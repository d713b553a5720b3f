import { Command, Option } from "commander";
import { asTarget } from "#app/features/bulk/as-replay.ts";
import { EVENT_STATUSES } from "#app/features/webhooks/event.ts";
import {
  cancelReplay,
  driveReplay,
  startReplay,
} from "#app/features/webhooks/replay/bulk.server.ts";
import { dryRunReplay } from "#app/features/webhooks/replay/dry-run.server.ts";
import type { CustomerResult, DryRun } from "#app/features/webhooks/replay/replay.ts";
import { listResults } from "#app/features/webhooks/replay/runs.server.ts";
import { type Selection, selectionFields } from "#app/features/webhooks/replay/selection.ts";
import { replayToProduct } from "#app/features/webhooks/replay/to-product.server.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { runInBulk } from "./bulk-run.ts";
import { orExit, untilStopped, withCatalog } from "./command-context.ts";
import { jsonOption, type ReportOptions, report } from "./output.ts";
import { describeDryRun, describeProductReplay, describeRun } from "./replay-report.ts";

interface Options extends ReportOptions {
  failed?: boolean;
  status?: string;
  target: "inspector" | "product";
  dryRun?: boolean;
  confirm?: boolean;
  repair?: boolean;
}

interface Result {
  data: object;
  text: string;
  succeeded: boolean;
}

export function replayCommand(): Command {
  return new Command("replay")
    .description("replay Stripe events, and print what that changed; needs no running server")
    .argument("[events...]", "event ids")
    .addOption(new Option("--failed", "every failed event").conflicts("status"))
    .option("--since <event>", "every failed event from this one on")
    .option("--from <time>", "events received at or after this ISO 8601 time")
    .option("--to <time>", "events received before this ISO 8601 time")
    .addOption(new Option("--status <status>", "events with this status").choices(EVENT_STATUSES))
    .option("--type <type>", "events of this type")
    .option("--account <id>", "events of this account or customer")
    .addOption(
      new Option("--target <target>", "here, or to the product's own handler")
        .choices(["inspector", "product"])
        .default("inspector"),
    )
    .option("--confirm", "send an event to the product even if it could undo a later change")
    .option("--repair", "then repair the product's rows that are missing something")
    .option("--dry-run", "read Stripe and print each change in access, but write nothing")
    .addOption(jsonOption())
    .action(async (ids: string[], options: Options) => {
      const status = options.failed ? "failed" : options.status;
      const given = { ...options, status, ids: ids.length > 0 ? ids : undefined };
      const selection = orExit(parseInput(selectionFields, given));

      const { confirm = false, repair = false } = options;
      const target = asTarget(selection);
      const only = ids.length === 1 && !target.filter && !repair ? ids[0] : undefined;

      if (options.target === "product" && !only) {
        const request = { action: "send", target, terms: { confirm, repair } } as const;
        return runInBulk(request, { ...options, reason: "Replayed from the command line" });
      }

      const { data, text, succeeded } = await withCatalog((inspector) => {
        if (options.target === "product" && only) return sendToProduct(inspector, only, options);
        return options.dryRun
          ? rehearse(inspector, selection)
          : replay(inspector, selection, repair);
      });
      report(options, data, text);
      if (!succeeded) process.exitCode = 1;
    });
}

async function rehearse(inspector: Inspector, selection: Selection): Promise<Result> {
  const dryRun: DryRun = orExit(await dryRunReplay(inspector, selection));

  while (dryRun.next) {
    console.error(`Checked ${dryRun.results.length} of ${dryRun.customers} customers`);
    const more: DryRun = orExit(await dryRunReplay(inspector, selection, dryRun.next));
    dryRun.results.push(...more.results);
    dryRun.next = more.next;
  }

  const succeeded = dryRun.results.every(({ outcome }) => outcome !== "failed");
  return { data: dryRun, text: describeDryRun(dryRun), succeeded };
}

async function replay(
  inspector: Inspector,
  selection: Selection,
  repair: boolean,
): Promise<Result> {
  let run = orExit(await startReplay(inspector, COMMAND_LINE, selection, { driven: true, repair }));
  const { id } = run;
  void untilStopped().then(() => cancelReplay(inspector, COMMAND_LINE, id));

  for await (run of driveReplay(inspector, id)) {
    if (run.status === "running")
      console.error(`Replayed ${run.done} of ${run.customers} customers`);
  }

  const results: CustomerResult[] = [];
  for await (const result of everyRow((page) => listResults(inspector, id, page), "asc")) {
    results.push(result);
  }
  const succeeded = run.status === "complete" && run.failed === 0 && !run.stillWrong;
  return { data: { ...run, results }, text: describeRun(run, results), succeeded };
}

async function sendToProduct(inspector: Inspector, id: string, options: Options): Promise<Result> {
  const sent = orExit(await replayToProduct(inspector, COMMAND_LINE, id, options));
  const succeeded = !sent.delivery || (sent.delivery.accepted && sent.row.state !== "wrong");
  return { data: sent, text: describeProductReplay(sent), succeeded };
}
