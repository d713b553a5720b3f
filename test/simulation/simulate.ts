import { Command, InvalidArgumentError } from "commander";
import setUpPostgres from "#test/support/global-setup.ts";
import { createDatabaseOn, onServer, TEMPLATE } from "#test/support/postgres-server.ts";
import { emptyTally, runWorld, SEEDS_IN_A_WORLD } from "./world.ts";

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Expected a number from 1 up.");
  return Number(text);
}

const options = new Command("npm run simulate --")
  .description(
    "drive random customer lives through faults, and hold access and writes against a model",
  )
  .option("--seeds <count>", "how many seeds to run", wholeNumber, 100)
  .option("--from <seed>", "the first seed", wholeNumber, 1)
  .option("--servers <count>", "how many servers run at once", wholeNumber, 2)
  .parse()
  .opts();

const end = options.from + options.seeds;
const tally = emptyTally();
let next = options.from;
let finished = 0;
let failed = 0;
let postgresUrl = "";

async function runNextWorlds() {
  while (next < end) {
    const from = next;
    const seeds = Math.min(SEEDS_IN_A_WORLD, end - from);
    next += seeds;

    const cleanups = [];
    const onEnd = (cleanup) => cleanups.unshift(cleanup);
    const newDatabase = (name, template) => {
      onEnd(() => onServer(postgresUrl, `drop database ${name} with (force)`));
      return createDatabaseOn(postgresUrl, name, template);
    };
    const env = { DATABASE_URL: await newDatabase(`seeds_${from}`, TEMPLATE) };
    const productUrl = await newDatabase(`product_${from}`, "template0");

    const failures = await runWorld({ from, seeds, tally, env, productUrl, onEnd }).catch(
      (error) => [error.stack],
    );
    for (const cleanup of cleanups) await cleanup();

    finished += seeds;
    failed += failures.length;
    console.log(`Seeds ${from} to ${from + seeds - 1}: ${failures.length ? "FAILED" : "ok"}`);
    for (const failure of failures) console.log(`\n${failure}\n`);
  }
}

// The worlds in hand finish, so that Postgres is stopped and its folder removed.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    next = end;
    process.exitCode = 130;
  });
}

const stopPostgres = await setUpPostgres({
  provide(name, url) {
    if (name === "postgresUrl") postgresUrl = url;
  },
});
try {
  await Promise.all(Array.from({ length: options.servers }, runNextWorlds));
} finally {
  await stopPostgres();
}

console.log({ seeds: finished, ...tally, failed });
if (failed > 0) process.exitCode = 1;
