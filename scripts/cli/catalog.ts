import { Command } from "commander";
import { z } from "zod";
import { publish } from "#app/core/catalog/published.ts";
import { detachFile } from "#app/core/catalog/save.server.ts";
import { storedInForce } from "#app/core/catalog/versions.server.ts";
import {
  type CatalogPreview,
  previewCatalog,
  type SharedImpact,
} from "#app/core/entitlements/catalog-preview.server.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { CATALOG_FILE_HELP, requireCatalogFile } from "./catalog-file.ts";
import { orExit, withInspector } from "./command-context.ts";
import { jsonOption, type ReportOptions, report } from "./output.ts";

export function catalogCommand(): Command {
  const catalog = new Command("catalog").description("check, preview or export the catalogue");

  catalog
    .command("check")
    .description("report every mistake in the file; needs no database")
    .argument("[file]", CATALOG_FILE_HELP)
    .addOption(jsonOption())
    .action(check);

  catalog
    .command("preview")
    .description("show who would gain or lose access under the file; changes nothing")
    .argument("[file]", CATALOG_FILE_HELP)
    .option("--accounts <count>", "how many accounts to name for each change", "10")
    .option("--fail-on-loss", "exit with 1 if any account would lose access")
    .addOption(jsonOption())
    .action(preview);

  catalog
    .command("export")
    .description("print the catalogue in force, as an inspector.yaml")
    .action(print);

  catalog
    .command("detach")
    .description("keep the catalogue in force without its file, and edit it in the console")
    .action(detach);

  return catalog;
}

async function print(): Promise<void> {
  const stored = await withInspector(storedInForce);
  if (!stored) throw new Error("There is no catalogue yet.");
  process.stdout.write(stored.source);
}

async function detach(): Promise<void> {
  const version = orExit(await withInspector((inspector) => detachFile(inspector, COMMAND_LINE)));
  console.log(`The console now keeps the catalogue, as version ${version}. Start the server.`);
}

function check(file: string | undefined, options: ReportOptions): void {
  const { path, catalog } = requireCatalogFile(file);
  const counts = [
    plural(catalog.features.length, "feature"),
    plural(catalog.plans.length, "plan"),
    plural(catalog.addons.length, "add-on"),
  ];

  report(
    options,
    { ...publish(catalog), policy: catalog.policy },
    `${path} is valid: ${counts.join(", ")}. Default plan: ${catalog.defaultPlan?.name ?? "none"}.`,
  );
}

const previewOptions = z.object({
  accounts: z.coerce.number("Expected a whole number").int().min(0),
  failOnLoss: z.boolean().optional(),
  json: z.boolean().optional(),
});

async function preview(file: string | undefined, options: unknown): Promise<void> {
  const { accounts, failOnLoss, json } = orExit(parseInput(previewOptions, options));
  const { catalog } = requireCatalogFile(file);
  const impact = await withInspector((inspector) => previewCatalog(inspector, catalog, accounts));

  report({ json }, impact, describePreview(impact));
  if (failOnLoss && impact.losing > 0) {
    throw new Error(`${plural(impact.losing, "account")} would lose access.`);
  }
}

function describePreview(impact: CatalogPreview): string {
  const { comparedWith, examined, losing, gaining, changes, warnings } = impact;
  const compared = comparedWith === 0 ? "no catalogue" : `catalogue version ${comparedWith}`;

  return [
    `Compared with ${compared}, over ${plural(examined, "account")}: ` +
      `${formatCount(losing)} would lose access and ${formatCount(gaining)} would gain.`,
    ...changes.map(describeChange),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ].join("\n\n");
}

function describeChange(change: SharedImpact): string {
  const { direction, when, name, before, after, count, accounts } = change;
  const heading = `${direction === "lost" ? "Lost" : "Gained"} ${when}: ${name}, ${before} to ${after}, ${plural(count, "account")}`;
  if (accounts.length === 0) return heading;

  return `${heading}\n  ${accounts.join(", ")}${count > accounts.length ? ", …" : ""}`;
}
