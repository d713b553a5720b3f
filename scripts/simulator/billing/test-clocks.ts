import { emit } from "../state/events.ts";
import type { Customer, TestClock } from "../state/objects.ts";
import { DAY, type State, toSeconds } from "../state/state.ts";
import { isJson } from "../state/wire.ts";

const LIFETIME = 30 * DAY;

export function createTestClock(state: State, options: { frozenTime: Date }): TestClock {
  return state.testClocks.add({
    id: state.newId("clock"),
    object: "test_helpers.test_clock",
    created: state.now(),
    deletes_after: state.now() + LIFETIME,
    frozen_time: toSeconds(options.frozenTime),
  });
}

/** Moves only the time. Renewals and the like are actions of their own, as without a clock. */
export function advanceTestClock(state: State, id: string, time: Date): TestClock {
  const clock = state.testClocks.get(id);
  if (toSeconds(time) < clock.frozen_time) throw new Error(`The test clock ${id} cannot go back.`);

  clock.frozen_time = toSeconds(time);
  emit(state, "test_helpers.test_clock.ready", clock);

  return clock;
}

/** Acts by the test clock, if any, of an action's subject: an object's id, or options. */
export function onTestClock<T>(state: State, subject: unknown, act: () => T): T {
  const outer = state.testClock;
  const id = clockOf(state, subject);
  if (id) state.testClock = state.testClocks.get(id);

  try {
    return act();
  } finally {
    state.testClock = outer;
  }
}

function clockOf(state: State, subject: unknown): string | undefined {
  if (isJson(subject)) {
    return typeof subject.testClock === "string"
      ? subject.testClock
      : clockOf(state, subject.customer);
  }

  const mayHaveOne = typeof subject === "string" && state.testClocks.all().length > 0;

  return mayHaveOne ? customerOf(state, subject)?.test_clock : undefined;
}

function customerOf(state: State, id: string): Customer | undefined {
  const owned =
    state.subscriptions.find(id) ??
    state.invoices.find(id) ??
    state.checkoutSessions.find(id) ??
    state.schedules.find(id) ??
    state.charges.find(state.disputes.find(id)?.charge ?? id);

  return state.customers.find(owned?.customer ?? id);
}
