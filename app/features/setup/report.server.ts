import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { type ReadBudget, slowed } from "#app/core/stripe/allowance.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { HOUR, type IsoTime, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import type { Check } from "./checks/check.ts";
import { runChecks } from "./checks/run.server.ts";
import { whyWriteFails } from "./unlocks.server.ts";

/** A round costs some twenty reads of Stripe and a pass over the product, so it is not made per visit. */
const GOOD_FOR = HOUR;

export interface Report {
  /** Null until the first round ends. */
  last: {
    at: IsoTime;
    checks: Check[];
    catalogVersion: number;
    writeFailure: string | null;
  } | null;
  isChecking: boolean;
}

// Kept by the process, whose own settings and file it describes.
const rounds = resource("setup.report", (inspector, onClose) => {
  let last: Report["last"] = null;
  let running: Promise<void> | null = null;
  onClose(() => running);

  async function run(): Promise<void> {
    const catalog = await catalogInForce(inspector);
    const [checks, writeFailure] = await Promise.all([
      runChecks(inspector, stripeReader(inspector, "staff")),
      whyWriteFails(inspector, catalog),
    ]);
    last = {
      at: inspector.now().toISOString(),
      checks,
      catalogVersion: catalog.version,
      writeFailure,
    };
  }

  return {
    report: (): Report => ({ last, isChecking: running !== null }),
    start(): void {
      running ??= run()
        .catch((err: unknown) => inspector.log.error({ err }, "Could not run the checks"))
        .finally(() => {
          running = null;
        });
    },
  };
});

export const checkAgain = (inspector: Inspector): void => rounds(inspector).start();

/** Never waits: a report that is missing, old or of another catalogue starts a round, which a later call finds. */
export function readReport(
  inspector: Inspector,
  reads: ReadBudget,
  catalogVersion: number,
): Report {
  const { last } = rounds(inspector).report();
  const isGood =
    last?.catalogVersion === catalogVersion &&
    later(last.at, slowed(GOOD_FOR, reads)) > inspector.now();
  if (!isGood) checkAgain(inspector);
  return rounds(inspector).report();
}
