import { expect, test } from "vitest";
import { emptyTally, runWorld, SEEDS_IN_A_WORLD } from "./world.ts";

const FIRST_SEEDS = [1, 21];

test.for(FIRST_SEEDS)(
  `once faults stop, every account matches the model: ${SEEDS_IN_A_WORLD} seeds from %i`,
  { timeout: 300_000 },
  async (from) => {
    const tally = emptyTally();
    const failures = await runWorld({ from, tally });

    expect(failures.join("\n\n")).toBe("");

    // Agreement means little if nothing went wrong or nobody paid.
    const { dropped, repeated, refusals, stalls, sources } = tally;
    expect(Math.min(dropped, repeated, refusals, stalls, sources.plan)).toBeGreaterThan(0);
    const { outages, lowered, putBackExactly, putBackChanged } = tally;
    expect(Math.min(outages, lowered, putBackExactly, putBackChanged)).toBeGreaterThan(0);
    const { failed, clearing, link } = tally.claims;
    expect(Math.min(failed, clearing, link)).toBeGreaterThan(0);
  },
);
