import { emit, emitChange } from "../state/events.ts";
import type { Metadata, Schedule, SchedulePhase, Subscription } from "../state/objects.ts";
import { type State, toSeconds } from "../state/state.ts";
import { cancel } from "./endings.ts";
import { findInvoice } from "./invoices.ts";
import { firstItem, type ItemOptions, periodEnd, quantityFor } from "./items.ts";
import type { Payment } from "./payments.ts";
import { changePlan } from "./plan-changes.ts";
import { renew } from "./renewals.ts";
import { update, updateStatus } from "./status.ts";
import { patchSubscription, subscribe } from "./subscriptions.ts";

/** A subscription that starts later. It gets the `metadata` too. */
export function scheduleStart(
  state: State,
  options: ItemOptions & { customer: string; startsAt: Date; metadata?: Metadata },
): Schedule {
  const metadata = { ...options.metadata };
  const phase = { ...newPhase(state, options, toSeconds(options.startsAt)), metadata };

  return addSchedule(state, {
    customer: state.customers.get(options.customer).id,
    metadata,
    phases: [phase],
  });
}

/** Changes the first item at `startsAt`, or else at the end of its period. */
export function scheduleChange(
  state: State,
  id: string,
  options: ItemOptions & { startsAt?: Date },
): Schedule {
  const subscription = state.subscriptions.get(id);
  if (subscription.schedule) throw new Error(`The subscription ${id} already has a schedule.`);

  const item = firstItem(subscription);
  const start = options.startsAt ? toSeconds(options.startsAt) : item.current_period_end;
  const items = subscription.items.data.map(({ price, quantity }) => ({
    price: price.id,
    quantity,
  }));

  const next = newPhase(
    state,
    { price: options.price, quantity: options.quantity ?? item.quantity },
    start,
  );
  next.items.push(...items.slice(1));
  const present = { ...next, items, start_date: item.current_period_start, end_date: start };

  const schedule = addSchedule(state, {
    current_phase: datesOf(present),
    customer: subscription.customer,
    phases: [present, next],
    status: "active",
    subscription: id,
  });
  patchSubscription(state, id, { schedule: schedule.id });

  return schedule;
}

/** Enters the next phase, so move the clock there first. After the last, it is released. */
export function advanceSchedule(
  state: State,
  id: string,
  options: { payment?: Payment } = {},
): Schedule {
  const schedule = findLiveSchedule(state, id);
  const present = schedule.phases.findIndex(
    (phase) => phase.end_date === schedule.current_phase?.end_date,
  );
  const phase = schedule.phases[present + 1];
  if (!phase) return releaseSchedule(state, id);

  emitChange(state, "subscription_schedule.updated", schedule, () => {
    const subscription = state.subscriptions.find(schedule.subscription);

    if (subscription) enterPhase(state, subscription, phase, options.payment);
    else schedule.subscription = start(state, schedule, phase, options.payment).id;

    schedule.current_phase = datesOf(phase);
    schedule.status = "active";
  });

  return schedule;
}

/** Drops the phases to come and leaves the subscription as it is. */
export function releaseSchedule(state: State, id: string): Schedule {
  const schedule = findLiveSchedule(state, id);
  const { subscription } = schedule;

  schedule.current_phase = null;
  schedule.released_at = state.now();
  schedule.released_subscription = subscription;
  schedule.status = "released";
  schedule.subscription = null;

  emit(state, "subscription_schedule.released", schedule);
  if (subscription) patchSubscription(state, subscription, { schedule: null });

  return schedule;
}

/** As in Stripe, this also cancels the subscription, if it has started. */
export function cancelSchedule(state: State, id: string): Schedule {
  const schedule = findLiveSchedule(state, id);

  schedule.canceled_at = state.now();
  schedule.current_phase = null;
  schedule.status = "canceled";

  emit(state, "subscription_schedule.canceled", schedule);
  if (schedule.subscription) cancel(state, schedule.subscription);

  return schedule;
}

// A scheduled subscription starts active, so a first payment that fails makes it past due.
function start(
  state: State,
  schedule: Schedule,
  phase: SchedulePhase,
  payment: Payment = "succeeds",
): Subscription {
  const { customer, id } = schedule;
  const { items, metadata } = phase;
  const subscription = subscribe(state, { customer, items, metadata, payment, schedule: id });
  updateStatus(state, findInvoice(state, subscription.id), payment);

  return subscription;
}

function enterPhase(
  state: State,
  subscription: Subscription,
  phase: SchedulePhase,
  payment?: Payment,
): void {
  const item = firstItem(subscription);
  const { price = item.price.id, quantity } = phase.items[0] ?? {};

  if (phase.start_date < item.current_period_end) {
    changePlan(state, subscription.id, { price, quantity, proration: "create_prorations" });
    return;
  }

  update(state, subscription, () =>
    Object.assign(item, { price: state.prices.get(price), quantity }),
  );
  renew(state, subscription.id, { payment });
}

function addSchedule(
  state: State,
  fields: Pick<Schedule, "customer" | "phases"> & Partial<Schedule>,
): Schedule {
  const schedule = state.schedules.add({
    id: state.newId("sub_sched"),
    object: "subscription_schedule",
    canceled_at: null,
    created: state.now(),
    current_phase: null,
    metadata: {},
    released_at: null,
    released_subscription: null,
    status: "not_started",
    subscription: null,
    ...fields,
  });
  emit(state, "subscription_schedule.created", schedule);

  return schedule;
}

function newPhase(state: State, item: ItemOptions, start: number): SchedulePhase {
  const price = state.prices.get(item.price);

  return {
    currency: price.currency,
    end_date: periodEnd(start, price),
    items: [{ price: price.id, quantity: quantityFor(price, item.quantity) }],
    metadata: {},
    start_date: start,
  };
}

function datesOf({ start_date, end_date }: SchedulePhase): Schedule["current_phase"] {
  return { start_date, end_date };
}

/** The schedule with this id, or of the subscription with this id. */
function findLiveSchedule(state: State, id: string): Schedule {
  const schedule = state.schedules.get(state.subscriptions.find(id)?.schedule ?? id);
  if (schedule.status !== "not_started" && schedule.status !== "active") {
    throw new Error(`The schedule ${schedule.id} is ${schedule.status}.`);
  }

  return schedule;
}
