// An account that differs is a suspect until a fresh read of Stripe has shown the same.
import { setTimeout as sleep } from "node:timers/promises";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { compareJob, isOutsideError, reconcileUnattended } from "../repair/jobs.server.ts";
import { type Assessment, newObservations } from "./assessment.ts";

/** Each confirmation reads Stripe. Beyond this many, jobs take them over and the scan ends. */
const CONFIRMED_IN_SCAN = 500;

/** One at a time, so that they take one worker and one connection of the product's. */
const OVERFLOW_QUEUE = "product_comparisons";

/** After this many failures in a row, it is the service that is down and not one account. */
const FAILURES_IN_A_ROW = 3;

/** With no server to share them with, it may use all of the product's connections. */
const AT_ONCE_WITHOUT_JOBS = 4;

interface Watcher {
  onConfirming(done: number, all: number): void;
  /** Some differences are too new to judge, and it waits this long for them. */
  onSettling(accounts: number, delayMs: number): void;
}

const withoutJobs = resource("product.without-jobs", (): { watcher?: Watcher } => ({}));

/** For a database that no worker will ever serve: its scans confirm every suspect themselves. */
export function leaveNothingToJobs(inspector: Inspector, watcher: Watcher): void {
  withoutJobs(inspector).watcher = watcher;
}

interface Suspect {
  accountId: string;
  seekSharers: boolean;
}

interface Suspects {
  add(seen: Assessment): Promise<void>;
  /** Returns what kept any from being confirmed. */
  confirm(onEach: () => unknown): Promise<string[]>;
}

const isCritical = (seen: Assessment): boolean =>
  newObservations(seen).some(({ kind }) => FINDING_KINDS[kind].severity === "critical");

export function gatherSuspects(inspector: Inspector, catalog: Catalog): Suspects {
  const { watcher } = withoutJobs(inspector);
  const kept = new Map<string, Suspect>();
  let [deferred, failures] = [0, 0];
  let problem: string | undefined;

  /** Returns those that must be looked at again, each with the time from which it may be. */
  async function confirmEach(all: Suspect[], onEach: () => unknown): Promise<Map<Suspect, number>> {
    const unsettled = new Map<Suspect, number>();
    const waiting = all.values();
    let done = 0;

    async function work(): Promise<void> {
      for (const suspect of waiting) {
        if (failures >= FAILURES_IN_A_ROW) return;
        const { accountId, seekSharers } = suspect;
        try {
          const delayMs = await reconcileUnattended(inspector, catalog, accountId, { seekSharers });
          if (delayMs > 0) unsettled.set(suspect, performance.now() + delayMs);
          failures = 0;
        } catch (error) {
          if (!isOutsideError(error)) throw error;
          problem ??= `A difference on account ${accountId} could not be confirmed. ${error.message}`;
          failures += 1;
        }
        done += 1;
        watcher?.onConfirming(done, all.length);
        await onEach();
      }
    }
    await Promise.all(Array.from({ length: watcher ? AT_ONCE_WITHOUT_JOBS : 1 }, work));
    return unsettled;
  }

  /** Waits for the product's own handler, once. Returns how many are still too new after that. */
  async function settle(unsettled: Map<Suspect, number>, onEach: () => unknown): Promise<number> {
    if (!watcher || unsettled.size === 0) return 0;

    const last = [...unsettled.values()].reduce((a, b) => Math.max(a, b));
    // A time that lies ahead, as from a clock that is wrong, must not keep it waiting.
    const longest = catalog.drift.settle_seconds * SECOND;
    const delayMs = Math.max(0, Math.min(last - performance.now(), longest)) + SECOND;
    watcher.onSettling(unsettled.size, delayMs);
    await sleep(delayMs);
    return (await confirmEach([...unsettled.keys()], onEach)).size;
  }

  return {
    async add(seen) {
      const { accountId, sharedCustomers } = seen.account;
      const suspect = { accountId, seekSharers: Boolean(sharedCustomers?.size) };
      if (watcher || kept.size < CONFIRMED_IN_SCAN * (isCritical(seen) ? 2 : 1)) {
        kept.set(accountId, suspect);
        return;
      }
      await compareJob.enqueue(inspector, suspect, { key: accountId, queue: OVERFLOW_QUEUE });
      deferred += 1;
    },

    async confirm(onEach) {
      const tooNew = await settle(await confirmEach([...kept.values()], onEach), onEach);
      return [
        problem,
        tooNew > 0 && `${plural(tooNew, "account")} changed in Stripe too recently to be judged.`,
        deferred > 0 &&
          `${plural(deferred, "more account")} will be checked against Stripe in the background.`,
      ].flatMap((one) => one || []);
    },
  };
}
