import type { State } from "../state/state.ts";
import { checkout, checkoutWithoutSubscription, completeCheckout } from "./checkout.ts";
import { createCustomer, deleteCustomer, updateCustomer } from "./customers.ts";
import { markUncollectible, payOpenInvoices, retryFails, voidInvoice } from "./dunning.ts";
import { cancel, expireIncomplete, markUnpaid, scheduleCancel, undoCancel } from "./endings.ts";
import { findInvoice } from "./invoices.ts";
import { pause, pauseCollection, resume, resumeCollection } from "./pauses.ts";
import { addItem, changePlan } from "./plan-changes.ts";
import { addPrice, transferLookupKey } from "./prices.ts";
import { closeDispute, dispute, refund } from "./reversals.ts";
import { patchSubscription, renew, subscribe } from "./subscriptions.ts";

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
  renew,
  changePlan,
  addItem,
  patchSubscription,
  findInvoice,
  payOpenInvoices,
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
    (...rest: unknown[]): unknown => Reflect.apply(action, undefined, [state, ...rest]),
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
