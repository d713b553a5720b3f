import { z } from "zod";
import { FAILURE_KINDS, isStripeFailure, type StripeFailure } from "#app/core/stripe/failure.ts";
import { readEventPage } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { DAY, HOUR, later, latest, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { storable } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { type CatchUpState, catchUpState } from "./catch-up-state.server.ts";
import { CATCH_UP_LISTS } from "./event-types.ts";
import { deliveryHealth } from "./health.server.ts";
import { recoverEvents } from "./inbox.server.ts";
import { retryDelay } from "./retry-schedule.ts";

const STRIPE_KEEPS_EVENTS = 30 * DAY;

/** An event can be listed a little after its time, and Stripe's clock is not ours. */
const OVERLAP = 5 * MINUTE;

type Pass = NonNullable<CatchUpState["pass"]>;

/** What came before the first start is left to the import. */
const stateOf = (inspector: Inspector): Promise<CatchUpState> =>
  catchUpState.initialise(inspector, {
    from: inspector.now().toISOString(),
    pass: null,
    last: null,
    failure: null,
    gap: null,
  });

/** Reads one page, and queues itself again until the pass is complete. */
const catchUpPage: Job<object> = defineJob({
  name: "catch_up_page",
  payload: z.object({}),

  async run(inspector) {
    const state = await closeLongGap(inspector, await stateOf(inspector));
    const startedAt = inspector.now().toISOString();

    try {
      await readNextPage(
        inspector,
        state,
        state.pass ?? { startedAt, list: 0, seen: 0, recovered: 0 },
      );
    } catch (error) {
      if (!isStripeFailure(error)) throw error;
      await noteFailure(inspector, state, error);
    }
  },
});

/** In a queue of its own, so that replicas take turns with the state. */
const queueCatchUp = (inspector: Inspector, delayMs = 0): Promise<void> =>
  catchUpPage.enqueue(inspector, {}, { key: "next", queue: "catch_up", delayMs });

/** Looks now, rather than at the next hour. */
export function requestCatchUp(inspector: Inspector, actor: Actor): Promise<Outcome<undefined>> {
  return transact(inspector, async (tx) => {
    await queueCatchUp(tx);
    await recordAudit(tx, { actor, action: "catch_up.requested" });
    return succeed(undefined);
  });
}

async function readNextPage(inspector: Inspector, state: CatchUpState, pass: Pass): Promise<void> {
  const page = await readEventPage(stripeReader(inspector, "catch_up"), {
    types: CATCH_UP_LISTS[pass.list],
    created: { gte: Math.floor(Date.parse(state.from) / SECOND) },
    limit: 100,
    starting_after: pass.after,
  });

  await transact(inspector, async (tx) => {
    const after = page.has_more ? page.data.at(-1)?.id : undefined;
    const next = advance(state, {
      ...pass,
      after,
      list: after ? pass.list : pass.list + 1,
      seen: pass.seen + page.data.length,
      recovered: pass.recovered + (await recoverEvents(tx, page.data)),
    });

    await catchUpState.write(tx, { ...next, failure: null });
    if (next.pass) await queueCatchUp(tx);
  });
}

function advance(state: CatchUpState, pass: Pass): CatchUpState {
  if (pass.list < CATCH_UP_LISTS.length) return { ...state, pass };

  const { startedAt, seen, recovered } = pass;
  const overlapFrom = later(startedAt, -OVERLAP).toISOString();
  const from = latest([state.from, overlapFrom]) ?? state.from;
  return { ...state, from, pass: null, last: { at: startedAt, seen, recovered } };
}

async function noteFailure(
  inspector: Inspector,
  state: CatchUpState,
  error: StripeFailure,
): Promise<void> {
  const { isTransient } = FAILURE_KINDS[error.kind];
  const tries = (state.failure?.tries ?? 0) + 1;
  const failure = { at: inspector.now().toISOString(), reason: storable(error.message), tries };

  // A refused request may be about the place in the list, so that pass starts over.
  await catchUpState.write(inspector, { ...state, failure, pass: isTransient ? state.pass : null });
  inspector.log.warn({ reason: failure.reason }, "Could not look for missed events");

  const delayMs = retryDelay({ attempts: tries, failingFor: 0, isTransient }, Math.random());
  if (isTransient && delayMs !== null) await queueCatchUp(inspector, delayMs);
}

/** Events older than Stripe keeps are gone, and only reading every customer makes up for them. */
async function closeLongGap(inspector: Inspector, state: CatchUpState): Promise<CatchUpState> {
  const now = inspector.now();
  if (later(state.from, STRIPE_KEEPS_EVENTS) > now) return state;

  const gap = { from: state.from, to: now.toISOString() };
  const next = { ...state, gap, from: gap.to, pass: null };
  await transact(inspector, async (tx) => {
    await catchUpState.write(tx, next);
    await requestScan(tx, SYSTEM);
  });
  inspector.log.warn(gap, "Away for longer than Stripe keeps events, so a full scan has started");
  return next;
}

const catchUp = defineJob({
  name: "catch_up",
  payload: z.object({}),
  schedule: "17 * * * *",

  async run(inspector) {
    const { lastCatchUp: last, catchUpHours: hours } = await deliveryHealth(inspector);
    // The last pass began a little after its own turn, so the time is rounded to the nearest hour.
    const isDue = !last || later(last.at, (hours - 0.5) * HOUR) <= inspector.now();
    if (hours === 1 || isDue) await queueCatchUp(inspector);
  },
});

export const catchUpModule: Module = {
  jobs: [catchUp, catchUpPage],

  async onWorkerStart(inspector) {
    await stateOf(inspector);
    await queueCatchUp(inspector);
  },
};
