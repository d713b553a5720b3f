/** By nearest rank, so that the figure is one that was measured. */
export function percentile(values: readonly number[], rank: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export const median = (values: readonly number[]): number => percentile(values, 50);

/** Runs the contenders in turn, so that a slow spell of the machine falls on all of them. */
export async function alternate<Name extends string, Result>(
  rounds: number,
  contenders: Record<Name, () => Promise<Result>>,
): Promise<Record<Name, Result[]>> {
  const names = Object.keys(contenders) as Name[];
  const results = {} as Record<Name, Result[]>;

  for (let round = 0; round < rounds; round += 1) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      results[name] = [...(results[name] ?? []), await contenders[name]()];
    }
  }
  return results;
}
