import { Command } from "commander";
import { describeError } from "#app/platform/runtime/errors.ts";
import manifest from "../../package.json" with { type: "json" };
import { auditCommand } from "./audit.ts";
import { bulkCommand, repairCommand } from "./bulk.ts";
import { catalogCommand } from "./catalog.ts";
import { clientCommand } from "./client.ts";
import { demoCommand } from "./demo.ts";
import { doctorCommand } from "./doctor.ts";
import { explainCommand } from "./explain.ts";
import { initCommand } from "./init.ts";
import { keyCommand } from "./key.ts";
import { migrateCommand } from "./migrate.ts";
import { operatorCommand } from "./operator.ts";
import { replayCommand } from "./replay.ts";
import { reportCommand } from "./report.ts";
import { scanCommand } from "./scan.ts";
import { serveCommand } from "./serve.ts";
import { startCommand } from "./start.ts";

const program = new Command("entitlement-inspector")
  .description("Explains, unlocks and repairs what Stripe customers have access to.")
  .version(manifest.version)
  .addCommand(startCommand())
  .addCommand(serveCommand())
  .addCommand(demoCommand())
  .addCommand(reportCommand())
  .addCommand(initCommand())
  .addCommand(doctorCommand())
  .addCommand(explainCommand())
  .addCommand(migrateCommand())
  .addCommand(clientCommand())
  .addCommand(scanCommand())
  .addCommand(catalogCommand())
  .addCommand(replayCommand())
  .addCommand(repairCommand())
  .addCommand(bulkCommand())
  .addCommand(auditCommand())
  .addCommand(operatorCommand())
  .addCommand(keyCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(describeError(error));
  process.exitCode = 1;
}
