import { Argument, Command } from "commander";
import { describeError } from "#app/platform/runtime/errors.ts";
import { BENCHMARKS } from "./benchmarks.ts";
import { describeMachine, figuresTable } from "./report.ts";
import { withRig } from "./rig.ts";

/** Returns whether every target was met. */
async function runBenchmarks(names: string[], isQuick: boolean): Promise<boolean> {
  const chosen = BENCHMARKS.filter(({ name }) => names.length === 0 || names.includes(name));
  let isAllMet = true;

  console.log(describeMachine());
  for (const { name, title, run } of chosen) {
    console.log(`\n${name}: ${title}`);
    const figures = await withRig(run, isQuick);

    console.log(`\n${figuresTable(figures)}`);
    if (figures.some(({ target }) => target?.isMet === false)) isAllMet = false;
  }
  return isAllMet;
}

const namesArgument = new Argument("[names...]", "which to run; all, by default").choices(
  BENCHMARKS.map(({ name }) => name),
);

await new Command("npm run bench --")
  .description("measure the built product against its targets, on loopback")
  .addArgument(namesArgument)
  .option("--quick", "run those that have sizes at a twentieth of them", false)
  .action(async (names: string[], { quick }: { quick: boolean }) => {
    process.exitCode = (await runBenchmarks(names, quick)) ? 0 : 1;
  })
  .parseAsync()
  .catch((error: unknown) => {
    console.error(describeError(error));
    process.exit(2);
  });
