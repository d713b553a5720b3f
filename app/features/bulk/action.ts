import type { SQL } from "drizzle-orm";
import type { z } from "zod";
import type { Outcome, Refusal } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { List } from "./lists.server.ts";
import type { ItemOutcome } from "./run.ts";

/** One account's part in a run or its preview. */
export interface Step<Terms> {
  inspector: Inspector;
  actor: Actor;
  reason: string;
  terms: Terms;
  accountId: string;
  ids: string[];
}

export interface RunStep<Terms> extends Step<Terms> {
  runId: number;
  startedAt: Date;
  position: number;
  /** 1 on the first. */
  tries: number;
}

export interface Result {
  outcome: ItemOutcome;
  message: string;
  has?: string | null;
  /** Asks for another try after this long. `outcome` stands if none is left. */
  retryInMs?: number;
}

export interface Action<Terms = object> {
  list: List;
  /** Narrows a filter or an incident to what the action can apply to. */
  eligible?(now: Date): SQL | undefined;
  /** What it takes besides a reason. */
  terms: z.ZodType<Terms> & { shape: z.ZodRawShape };
  /** Refuses what could work for no account, before a run is stored. */
  check?(inspector: Inspector, actor: Actor, terms: Terms): Promise<Refusal | null>;
  /** What a person should know about the whole selection. `ids` is a query for it. */
  warnings?(inspector: Inspector, ids: SQL): Promise<string[]>;
  preview(step: Step<Terms>): Promise<Result>;
  /** Must be safe to run twice, since a process can die before the result is stored. */
  run(step: RunStep<Terms>): Promise<Result>;
}

/** The result of a single action, whose refusals are this account's alone. */
export function resultOf<T>(answer: Outcome<T>, describe: (value: T) => Result): Result {
  if (answer.ok) return describe(answer.value);

  const { code, message } = answer.error;
  return { outcome: code === "unavailable" ? "failed" : "refused", message };
}

const WORST_FIRST: ItemOutcome[] = ["failed", "refused", "requested", "done", "unchanged"];

/** Acts on each of an account's ids in turn. The worst outcome is the account's. */
export async function eachOf(ids: string[], act: (id: string) => Promise<Result>): Promise<Result> {
  const results: Result[] = [];
  for (const id of ids) results.push(await act(id));

  const outcome = WORST_FIRST.find((one) => results.some((result) => result.outcome === one));
  const messages = new Set(results.map(({ message }) => message));
  const has = results.findLast((result) => result.has)?.has;
  return { outcome: outcome ?? "unchanged", message: [...messages].join(" "), has };
}
