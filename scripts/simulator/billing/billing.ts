import type { State } from "../state/state.ts";
import { checkout, completeCheckout } from "./checkout.ts";
import { createCustomer, deleteCustomer, updateCustomer } from "./customers.ts";
import { bounceDebit, clearDebit } from "./debits.ts";
import {
  attempt,
  finalize,
  markOverdue,
  markUncollectible,
  payInPart,
  payOpenInvoices,
  payOutOfBand,
  retryFails,
  voidInvoice,
} from "./dunning.ts";
import { cancel, expireIncomplete, markUnpaid, scheduleCancel, undoCancel } from "./endings.ts";
import { findInvoice } from "./invoices.ts";
import { pause, pauseCollection, resume, resumeCollection } from "./pauses.ts";
import { addItem, changePlan } from "./plan-changes.ts";
import { addPrice, transferLookupKey } from "./prices.ts";
import { buyOnce, chargeOnce, checkoutWithoutSubscription, invoiceOnce } from "./purchases.ts";
import { billThreshold, renew, reportUsage } from "./renewals.ts";
import { closeDispute, creditNote, dispute, refund } from "./reversals.ts";
import {
  advanceSchedule,
  cancelSchedule,
  releaseSchedule,
  scheduleChange,
  scheduleStart,
} from "./schedules.ts";
import { patchSubscription, subscribe } from "./subscriptions.ts";
import { advanceTestClock, createTestClock, onTestClock } from "./test-clocks.ts";

const ACTIONS = {
  addPrice,
  transferLookupKey,
  createCustomer,
  updateCustomer,
  deleteCustomer,
  subscribe,
  checkout,
  checkoutWithoutSubscription,
  completeCheckout,
  buyOnce,
  invoiceOnce,
  chargeOnce,
  renew,
  finalize,
  reportUsage,
  billThreshold,
  changePlan,
  addItem,
  patchSubscription,
  findInvoice,
  attempt,
  clearDebit,
  bounceDebit,
  payOpenInvoices,
  payInPart,
  payOutOfBand,
  markOverdue,
  retryFails,
  voidInvoice,
  markUncollectible,
  scheduleCancel,
  undoCancel,
  cancel,
  markUnpaid,
  expireIncomplete,
  pause,
  resume,
  pauseCollection,
  resumeCollection,
  refund,
  dispute,
  closeDispute,
  creditNote,
  scheduleStart,
  scheduleChange,
  advanceSchedule,
  releaseSchedule,
  cancelSchedule,
  createTestClock,
  advanceTestClock,
};

type Bound<Action> = Action extends (state: State, ...rest: infer Rest) => infer Result
  ? (...rest: Rest) => Result
  : never;

type Actions = { [Name in keyof typeof ACTIONS]: Bound<(typeof ACTIONS)[Name]> };

/**
 * What customers, staff and Stripe itself do to an account. Nothing happens by the clock alone.
 * The objects returned are the simulator's own, so they show later changes too.
 */
export interface Billing extends Actions {
  /** Acts as if it were another time, to write history. */
  at<T>(time: Date, act: () => T): T;
  /** Acts without recording events, to seed a large account cheaply. */
  withoutEvents<T>(act: () => T): T;
}

export function createBilling(state: State): Billing {
  const bound = Object.entries(ACTIONS).map(([name, action]) => [
    name,
    (...rest: unknown[]): unknown =>
      onTestClock(state, rest[0], () => Reflect.apply(action, undefined, [state, ...rest])),
  ]);

  function during<T>(settings: Partial<Pick<State, "clock" | "recordsEvents">>, act: () => T): T {
    const { clock, recordsEvents } = state;
    Object.assign(state, settings);

    try {
      return act();
    } finally {
      Object.assign(state, { clock, recordsEvents });
    }
  }

  return {
    ...(Object.fromEntries(bound) as Actions),
    at: (time, act) => during({ clock: () => time }, act),
    withoutEvents: (act) => during({ recordsEvents: false }, act),
  };
}
