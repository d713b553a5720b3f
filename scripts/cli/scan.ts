import { Command } from "commander";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { runScanToEnd } from "#app/features/drift/scan/run.server.ts";
import {
  agreementInWords,
  describeProgress,
  type ScanView,
} from "#app/features/drift/scan/scan.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import { type FindingSummary, summariseFindings } from "#app/features/findings/summary.server.ts";
import { listUnconfirmedGroups } from "#app/features/findings/unconfirmed.server.ts";
import type { FindingView, UnconfirmedGroup } from "#app/features/findings/view.ts";
import { firstPage, MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { withCatalog } from "./command-context.ts";
import { report } from "./output.ts";
import { exitCode, type ScanOptions, withScanOptions } from "./scan-options.ts";

const MAX_PRINTED = 20;

export const scanCommand = (): Command =>
  withScanOptions(
    new Command("scan").description("compare Stripe, our records and the product's database"),
  ).action(scanAndReport);

async function scanAndReport({ json, failOn, ...options }: ScanOptions): Promise<void> {
  const { scan, summary, findings, groups } = await withCatalog(async (inspector) => {
    if (options.trustMapping) await trustMapping(inspector, COMMAND_LINE);
    const { id } = await requestScan(inspector, COMMAND_LINE);
    const scan = await runScanToEnd(inspector, id, (now) => showProgress(describeProgress(now)));
    showProgress("");

    const worst = { ...firstPage(MAX_PAGE_SIZE), status: "open", sort: "harm" } as const;
    const { data } = await listFindings(inspector, worst);
    const groups = await listUnconfirmedGroups(inspector, {}, MAX_PRINTED);
    return { scan, summary: await summariseFindings(inspector), findings: data, groups };
  });

  process.exitCode = exitCode(scan, summary, failOn);
  const lines = [
    ...scanLines(scan),
    ...findingLines(scan, summary, findings),
    ...unconfirmedLines(summary, groups),
  ];
  report({ json }, { ...scan, summary, findings }, lines.join("\n"));
}

/** Only on a terminal, so that cron's mail holds the result alone. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

const scanLines = (scan: ScanView): string[] => [
  `The ${scan.kind} is ${scan.status}: ${describeProgress(scan)}.`,
  ...[agreementInWords(scan) ?? []].flat(),
  ...scan.problems.map((error) => `  ${error}`),
  ...(scan.mended > 0 ? [`Mended ${plural(scan.mended, "record")} that had missed an event.`] : []),
];

function findingLines(scan: ScanView, summary: FindingSummary, findings: FindingView[]): string[] {
  if (summary.open === 0) {
    if (scan.status !== "complete") return ["What was not read may hold drift."];
    return [summary.unconfirmed > 0 ? "No confirmed findings." : "No open findings."];
  }

  const stakes = summary.stakes.map(describeStake).join("; ");
  const atStake = stakes && `, with ${stakes}`;
  const shown = findings.filter(({ confirmed }) => confirmed).slice(0, MAX_PRINTED);

  return [
    `${plural(summary.open, "open finding")}${atStake}:`,
    ...shown.map(
      (one) => `  ${one.severity.padEnd(8)} ${one.kind}  ${one.account}  ${one.summary}`,
    ),
    ...(summary.open > shown.length ? [`  and ${summary.open - shown.length} more.`] : []),
  ];
}

function unconfirmedLines({ unconfirmed }: FindingSummary, groups: UnconfirmedGroup[]): string[] {
  if (unconfirmed === 0) return [];

  return [
    `${plural(unconfirmed, "unconfirmed finding")}, which may have an innocent explanation:`,
    ...groups.map(
      ({ count, value, edit }) =>
        `  ${plural(count, "account")} with ${JSON.stringify(value)}. ${edit}`,
    ),
  ];
}
