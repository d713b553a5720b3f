import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Command } from "commander";
import { unlimitedReader } from "#app/core/stripe/reader.server.ts";
import { draftCatalog } from "#app/features/setup/draft/draft.server.ts";
import { openWithoutDatabase } from "#app/server/open-inspector.ts";
import { orExit, readSettings } from "./command-context.ts";
import { printable } from "./output.ts";

interface Options {
  force?: boolean;
  print?: boolean;
}

export const initCommand = (): Command =>
  new Command("init")
    .description("draft inspector.yaml from Stripe's products and the product's database")
    .option("--force", "replace the file if there is one")
    .option("--print", "print the draft, and write no file")
    .action(init);

async function init({ force, print }: Options): Promise<void> {
  const settings = readSettings();
  const path = settings.INSPECTOR_CONFIG;

  if (!settings.STRIPE_SECRET_KEY) {
    throw new Error("STRIPE_SECRET_KEY is not set, and the draft is made from Stripe's products.");
  }
  if (existsSync(path) && !force && !print) {
    throw new Error(`${path} exists. Replace it with --force, or see the draft with --print.`);
  }

  const inspector = openWithoutDatabase(settings);
  const onStep = (step: string): void => console.error(`${step}…`);
  const { text, remarks, mapping, roles } = orExit(
    await draftCatalog(inspector, unlimitedReader(inspector), onStep).finally(inspector.close),
  );
  if (print) return void process.stdout.write(text);

  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: force ? "w" : "wx" });

  const next = `Wrote ${path}. Read it through, then run \`entitlement-inspector doctor\`.`;
  const listed = (heading: string, lines: string[] = []): string[] =>
    lines.length > 0 ? ["", heading, ...lines] : [];
  const bullets = (sentences?: string[]): string[] | undefined =>
    sentences?.map((one) => `- ${one}`);

  const lines = [
    ...remarks,
    ...listed("Why:", bullets(mapping?.reasons)),
    ...listed("Check these:", bullets(mapping?.doubts.filter((one) => !remarks.includes(one)))),
    ...listed("Roles with only the grants that this needs:", roles?.split("\n")),
    "",
    next,
  ];
  console.log(lines.map(printable).join("\n"));
}
