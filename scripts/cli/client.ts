import { Command } from "commander";
import { printClient } from "#app/api/client/print.server.ts";
import { CATALOG_FILE_HELP, requireCatalogFile } from "./catalog-file.ts";

export const clientCommand = (): Command =>
  new Command("client")
    .description("print a TypeScript client, typed with the catalogue's features")
    .argument("[file]", CATALOG_FILE_HELP)
    .action((file?: string) => {
      process.stdout.write(printClient(requireCatalogFile(file).catalog));
    });
