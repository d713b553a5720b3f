import { STACKS } from "#test/core/product-db/stacks.ts";
import { paying } from "../kinds.ts";

/** The app's names for its plans, which the plugin stores in lower case. */
const PLANS = { starter: "basic", business: "pro" };

export default {
  name: "Better Auth",
  bills: "users",
  ids: "nanoid",
  tables: `${STACKS["Better Auth"].tables};
    alter table "user" add email_verified boolean not null, add created_at timestamp not null,
      add banned boolean default false;
    alter table subscription add trial_start timestamp, add trial_end timestamp;
    create table session (
      id text primary key, user_id text not null references "user", expires_at timestamp not null)`,

  plans: {
    starter: { name: "Acme Starter", prices: { month: 1500, year: 15000 } },
    business: { name: "Acme for Business", seats: true, prices: { month: 2500, year: 25000 } },
  },
  trialDays: 14,
  storesCustomer: "at sign-up",
  checkout: ({ id }) => ({
    clientReferenceId: id,
    metadata: { userId: id },
    sessionMetadata: { userId: id, referenceId: id },
    subscriptionMetadata: { userId: id, referenceId: id },
  }),

  kinds: { "paying, after an abandoned checkout": { history: paying(), hasLeftover: true } },

  rows({ id, name, email, created, hasLeftover }, { customer, checkout, sub, subs }, tools) {
    const rowFor = ({ plan }) => ({
      id: tools.newId(),
      plan: PLANS[plan],
      reference_id: id,
      stripe_customer_id: customer,
      seats: 1,
    });

    return {
      user: {
        id,
        name,
        email,
        stripe_customer_id: customer,
        email_verified: tools.random.chance(0.8),
        created_at: created,
      },
      subscription: [
        // Opening Checkout adds a row, which stays `incomplete` until a webhook fills it in.
        checkout && (!sub || hasLeftover) && rowFor(checkout),
        ...subs.map((one) => ({
          ...rowFor(one),
          stripe_subscription_id: one.id,
          status: one.status,
          seats: one.quantity,
          period_start: one.periodStart,
          period_end: one.periodEnd,
          cancel_at_period_end: Boolean(one.cancelAt),
          trial_start: one.trialEnd && one.created,
          trial_end: one.trialEnd,
        })),
      ],
      session: {
        id: tools.newId(),
        user_id: id,
        expires_at: tools.inDays(tools.random.between(-20, 7)),
      },
    };
  },

  answer: `
plans:
  basic: { stripe: $starter }
  pro: { stripe: $business }
product: { preset: better-auth }`,
};
