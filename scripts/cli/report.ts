import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Command } from "commander";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import { agreementInWords } from "#app/features/drift/scan/scan.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import { makeReport } from "#app/pages/report/make.server.ts";
import type { Report } from "#app/pages/report/report.ts";
import { headline, inPlainWords } from "#app/pages/report/words.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Settings } from "#app/platform/runtime/settings.ts";
import { orExit } from "./command-context.ts";
import { report as print, printable } from "./output.ts";
import { startProgress } from "./progress.ts";
import { exitCode, type ScanOptions, withScanOptions } from "./scan-options.ts";
import { readOnlySettings, withScratchInspector } from "./scratch-inspector.ts";

interface Options extends ScanOptions {
  out: string;
}

const REQUIRED = {
  STRIPE_SECRET_KEY: "a Stripe key, which need only read",
  PRODUCT_DATABASE_URL: "your app's database, with a role that need only read",
} as const satisfies Partial<Record<keyof Settings, string>>;

export const reportCommand = (): Command =>
  withScanOptions(
    new Command("report")
      .description("write one page on who is locked out and who rides free, with no set-up")
      .option("--out <file>", "where to write the page", "drift-report.html"),
  ).action(writeReport);

async function writeReport({ out, json, failOn, trustMapping }: Options): Promise<void> {
  const settings = readOnlySettings();
  requireSettings(settings);
  requireWritable(out);
  const file = readCatalogFile(settings.INSPECTOR_CONFIG);

  const progress = startProgress();
  progress.show("Starting a temporary database");
  const request = { file, trustMapping, onStep: progress.show };
  const report = orExit(
    await withScratchInspector(settings, (one) => makeReport(one, request), progress.end).finally(
      progress.end,
    ),
  );

  // No other command should wait for React to load.
  const { renderReport } = await import("#app/pages/report/components/report-page.tsx");
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, renderReport(report));

  process.exitCode = exitCode(report.scan, report.summary, failOn);
  const words = inWords(report, out);
  if (json) console.error(printable(words));
  print({ json }, { findings: report.findings }, words);
}

function requireSettings(settings: Settings): void {
  const missing = Object.entries(REQUIRED).filter(([name]) => !Reflect.get(settings, name));
  if (missing.length === 0) return;

  const lines = missing.map(([name, what]) => `\n  ${name}: ${what}`);
  throw new Error(
    `Set ${missing.length > 1 ? "these" : "this"} in the environment or in .env:${lines.join("")}`,
  );
}

/** Beforehand, since a scan may take minutes. */
function requireWritable(out: string): void {
  const target = resolve(out);
  let nearest = target;
  while (!existsSync(nearest)) nearest = dirname(nearest);

  if (statSync(nearest).isDirectory() === (nearest === target)) {
    const fault = nearest === target ? "is a folder" : "is not a folder";
    throw new Error(`--out must name a file, and ${nearest} ${fault}.`);
  }
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    throw new Error(`${nearest} cannot be written. Name another file with --out.`);
  }
}

function inWords(report: Report, out: string): string {
  const { scan, summary } = report;
  return [
    headline(report).text,
    ...scan.problems.map((problem) => `  ${inPlainWords(problem)}`),
    !scan.mappingInDoubt && agreementInWords(scan),
    summary.stakes.length > 0 && `${summary.stakes.map(describeStake).join("; ")}.`,
    summary.unconfirmed > 0 &&
      `${plural(summary.unconfirmed, "unconfirmed finding")} may have an innocent explanation.`,
    `Wrote ${out}.`,
  ]
    .filter(Boolean)
    .join("\n");
}
