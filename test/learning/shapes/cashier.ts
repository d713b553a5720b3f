import { STACKS } from "#test/core/product-db/stacks.ts";
import { neverPaid, paying } from "../kinds.ts";

const WITH_STORAGE = {
  items: [{ price: "premium.month" }, { price: "storage.month", quantity: 2 }],
};

export default {
  name: "Cashier",
  bills: "users",
  ids: "serial",
  tables: `${STACKS.Cashier.tables};
    alter table users add pm_type varchar(255), add pm_last_four varchar(4),
      add email_verified_at timestamp(0), add created_at timestamp(0);
    create table failed_jobs (
      id bigserial primary key, queue text not null, payload jsonb not null,
      failed_at timestamp(0) not null)`,

  plans: {
    basic: { name: "Basic", prices: { month: 900, year: 9000 } },
    premium: { name: "Premium", prices: { month: 2900, year: 29000 } },
  },
  extras: { storage: { name: "Extra storage", prices: { month: 500 } } },
  trialDays: 10,
  storesCustomer: "before checkout",
  checkout: () => ({ subscriptionMetadata: { name: "default", type: "default" } }),

  kinds: {
    free: { count: 13 },
    "never paid": { count: 1, history: neverPaid },
    "with an add-on": { history: paying(WITH_STORAGE) },
    "own trial": { count: 3, trialEndsIn: 6 },
    "own trial, over": { count: 3, trialEndsIn: -25 },
  },

  rows({ id, name, email, created, trialEndsIn }, { customer, sub, subs, events }, tools) {
    // Cashier deletes a subscription whose first payment expired.
    const kept = subs
      .filter(({ status }) => status !== "incomplete_expired")
      .map((one) => ({ ...one, key: tools.newId("subscriptions") }));

    return {
      users: {
        id,
        name,
        email,
        stripe_id: customer,
        pm_type: sub && "visa",
        pm_last_four: sub && "4242",
        trial_ends_at: trialEndsIn && tools.inDays(trialEndsIn),
        email_verified_at: tools.random.chance(0.8) ? created : null,
        created_at: created,
      },
      subscriptions: kept.map((one) => ({
        id: one.key,
        user_id: id,
        type: "default",
        stripe_id: one.id,
        stripe_status: one.status,
        ...(one.items.length === 1 && { stripe_price: one.price, quantity: one.quantity }),
        trial_ends_at: one.trialEnd,
        ends_at: one.endedAt ?? one.cancelAt,
        created_at: one.created,
        updated_at: one.periodStart,
      })),
      subscription_items: kept.flatMap((one) =>
        one.items.map((item) => ({
          subscription_id: one.key,
          stripe_id: item.id,
          stripe_product: item.product,
          stripe_price: item.price,
          quantity: item.quantity,
        })),
      ),
      failed_jobs: events
        .filter(() => tools.random.chance(0.1))
        .map((event) => ({ queue: "mail", payload: event, failed_at: event.created })),
    };
  },

  answer: `
plans:
  basic: { stripe: $basic }
  premium: { stripe: $premium }
addons:
  storage: { stripe: $storage }
product: { preset: cashier }`,
};
