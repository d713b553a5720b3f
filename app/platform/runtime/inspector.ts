import type { Logger } from "pino";
import type postgres from "postgres";
import type { Registry } from "prom-client";
import type { Database, Transaction } from "#db/client.ts";
import type { Listeners } from "./hooks.ts";
import type { Module } from "./module.ts";
import type { Resources } from "./resources.ts";
import type { Settings } from "./settings.ts";

export type Mode = "live" | "test" | "demo";

/** One running installation. Every function that does I/O takes it as its first argument. */
export interface Inspector {
  db: Database;
  /** The driver under `db`, never inside a transaction. */
  postgres: postgres.Sql;
  settings: Settings & { DATABASE_URL: string };
  mode: Mode;
  now(): Date;
  log: Logger;
  metrics: Registry;
  modules: readonly Module[];
  listeners: Listeners;
  resources: Resources;
  /** The caller goes on to compare what it changes with the product, so jobs are only a backstop. */
  isAttended?: boolean;
}

type Step = (inspector: Inspector) => Promise<void>;

/** Asked for by a function whose writes must commit together with its caller's. */
export interface InTransaction extends Inspector {
  db: Transaction;
  /** Runs the step once everything has committed. If it fails, that is only logged. */
  afterCommit(step: Step): void;
}

/** Inside another transaction, this makes a savepoint. */
export async function transact<T>(
  inspector: Inspector | InTransaction,
  work: (tx: InTransaction) => Promise<T>,
): Promise<T> {
  const steps = new Set<Step>();
  const afterCommit = (step: Step): void => void steps.add(step);
  const result = await inspector.db.transaction((db) => work({ ...inspector, db, afterCommit }));

  for (const step of steps) {
    if ("afterCommit" in inspector) inspector.afterCommit(step);
    else
      await step(inspector).catch((err: unknown) =>
        inspector.log.error({ err }, "A step after a commit failed"),
      );
  }
  return result;
}
