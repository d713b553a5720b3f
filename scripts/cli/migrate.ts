import { Command } from "commander";
import { withInspector } from "./command-context.ts";

export const migrateCommand = (): Command =>
  new Command("migrate")
    .description("apply database migrations")
    // Opening an installation migrates it.
    .action(() => withInspector(async () => console.log("The database is up to date.")));
