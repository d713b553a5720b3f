// A replay to the product is a run of `send`, which the routes for replays show in their own terms.
import type { CustomerResult, DryRun, ReplayRun } from "#app/features/webhooks/replay/replay.ts";
import type { Selection } from "#app/features/webhooks/replay/selection.ts";
import type { AccountResult, ItemOutcome, Preview, Run } from "./run.ts";
import type { Target } from "./target.ts";

export function asReplay(run: Run): ReplayRun {
  const { id, actor, description, status, counts, startedAt, endedAt } = run;
  return {
    ...{ id, actor, description, startedAt, endedAt },
    target: "product",
    status: status === "canceled" ? "cancelled" : status,
    events: run.selected,
    skipped: 0,
    customers: run.accounts,
    done: run.finished,
    failed: counts.failed,
    stillWrong: counts.refused,
    changed: counts.done,
  };
}

const OUTCOME_OF: Record<ItemOutcome, CustomerResult["outcome"]> = {
  done: "processed",
  requested: "processed",
  unchanged: "ignored",
  refused: "ignored",
  failed: "failed",
};

export const asCustomerResults = (results: AccountResult[]): CustomerResult[] =>
  results.flatMap(({ account, ids, outcome, message }) =>
    outcome
      ? {
          customer: account,
          events: ids.length,
          outcome: OUTCOME_OF[outcome],
          reason: message,
          accounts: [],
        }
      : [],
  );

export const asDryRun = ({ selected, accounts, results, next }: Preview): DryRun => ({
  events: selected,
  skipped: 0,
  customers: accounts,
  results: asCustomerResults(results),
  next,
});

/** Ids beside a filter make a target that is refused. */
export function asTarget({ ids, ...filters }: Selection): Target {
  const given = Object.entries(filters).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value instanceof Date ? value.toISOString() : value]],
  );
  return { events: ids, filter: ids && given.length === 0 ? undefined : Object.fromEntries(given) };
}
