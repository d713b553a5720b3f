import { previewRun } from "#app/features/bulk/preview.server.ts";
import {
  type AccountResult,
  type ActionName,
  countOutcomes,
  type Preview,
  repairTotals,
} from "#app/features/bulk/run.ts";
import { findRun, listResults } from "#app/features/bulk/runs.server.ts";
import { cancelRun, type Request, reasonInput, startRun } from "#app/features/bulk/start.server.ts";
import { describeCounts, labelOf, titleOf } from "#app/features/bulk/words.ts";
import { driveRun } from "#app/features/bulk/worker.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { orExit, untilStopped, withCatalog } from "./command-context.ts";
import { type ReportOptions, report } from "./output.ts";

export interface RunOptions extends ReportOptions {
  reason?: string;
  dryRun?: boolean;
}

/** Exits with 1 if it was canceled, or an account was refused or failed. */
export function runInBulk(request: Request, options: RunOptions): Promise<void> {
  if (options.dryRun) return withCatalog((inspector) => preview(inspector, request, options));

  const reason = reasonInput.safeParse(options.reason).data;
  if (!reason) throw new Error("Give a --reason of up to 1,000 characters, for the audit trail.");
  return withCatalog((inspector) => run(inspector, { ...request, reason }, options));
}

async function preview(inspector: Inspector, request: Request, options: RunOptions): Promise<void> {
  const whole: Preview = orExit(await previewRun(inspector, COMMAND_LINE, request));

  while (whole.next) {
    console.error(`Checked ${whole.results.length} of ${whole.accounts} accounts`);
    const after = whole.next;
    const more: Preview = orExit(await previewRun(inspector, COMMAND_LINE, request, { after }));
    whole.results.push(...more.results);
    whole.next = more.next;
  }

  const { action } = request;
  const counts = describeCounts({ action, counts: countOutcomes(whole.results) });
  const summary = `Dry run: ${titleOf(action, whole)}. Nothing was changed. ${counts}`;
  report(
    options,
    whole,
    [...linesOf(action, whole.results), ...whole.warnings, summary].join("\n"),
  );
}

async function run(
  inspector: Inspector,
  request: Request & { reason: string },
  options: RunOptions,
): Promise<void> {
  const { id } = orExit(await startRun(inspector, COMMAND_LINE, request, { driven: true }));
  void untilStopped().then(() => cancelRun(inspector, COMMAND_LINE, id));

  let shownAt = performance.now();
  await driveRun(inspector, id, async () => {
    if (performance.now() - shownAt < 2 * SECOND) return;
    shownAt = performance.now();
    const { finished, accounts } = orExit(await findRun(inspector, id));
    console.error(`Finished ${finished} of ${accounts} accounts`);
  });

  const ended = orExit(await findRun(inspector, id));
  const results: AccountResult[] = [];
  for await (const result of everyRow((page) => listResults(inspector, id, page))) {
    results.push(result);
  }

  const { action, status, counts } = ended;
  const summary = `Run ${id} ${status}: ${titleOf(action, ended)}. ${describeCounts(ended)}`;
  const totals = action === "repair" && repairTotals(ended);
  report(
    options,
    { ...ended, ...totals, results },
    [...linesOf(action, results), summary].join("\n"),
  );
  if (status !== "complete" || counts.refused + counts.failed > 0) process.exitCode = 1;
}

const linesOf = (action: ActionName, results: AccountResult[]): string[] =>
  results.flatMap(({ account, outcome, message }) =>
    outcome
      ? `${account}: ${labelOf(action, outcome)}. ${message?.replaceAll("\n", " ") ?? ""}`
      : [],
  );
