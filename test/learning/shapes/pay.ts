import { STACKS } from "#test/core/product-db/stacks.ts";
import { neverPaid } from "../kinds.ts";

/** A subscription that another processor, or Pay's fake one, keeps in the same tables. */
const elsewhere = (processor, price) => ({ processor, own: { price, status: "active" } });

export default {
  name: "Pay",
  bills: "users",
  ids: "serial",
  tables: `${STACKS.Pay.tables};
    alter table users add name varchar, add admin boolean not null default false,
      add created_at timestamp(6) not null;
    create table pay_charges (
      id bigserial primary key, customer_id bigint not null references pay_customers,
      subscription_id bigint references pay_subscriptions, processor_id varchar not null,
      amount integer not null, data jsonb, created_at timestamp(6) not null);
    create table pay_webhooks (
      id bigserial primary key, processor varchar, event_type varchar, event jsonb,
      created_at timestamp(6) not null)`,

  plans: {
    personal: { name: "Personal", prices: { month: 1900, year: 19000 } },
    business: { name: "Business", seats: true, prices: { month: 4900, year: 49000 } },
  },
  trialDays: 14,
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ clientReferenceId: `User_${id}` }),

  kinds: {
    "never paid": { count: 1, history: neverPaid },
    comped: elsewhere("fake_processor", "fake"),
    "on Paddle": elsewhere("paddle_billing", "pri_01sample"),
  },

  rows({ id, name, email, created, processor, own }, { customer, subs, events }, tools) {
    const { newId, random } = tools;
    const customerKey = (customer || own) && newId("pay_customers");
    const all = own ? [{ ...own, id: newId.nanoid(), created, invoices: [] }] : subs;
    const kept = all.map((one) => ({ ...one, key: newId("pay_subscriptions") }));

    return {
      users: { id, name, email, admin: random.chance(0.04), created_at: created },
      pay_customers: customerKey && {
        id: customerKey,
        owner_type: "User",
        owner_id: id,
        processor: processor ?? "stripe",
        processor_id: customer ?? newId.nanoid(),
        default: true,
        created_at: created,
        updated_at: created,
      },
      pay_subscriptions: kept.map((one) => ({
        id: one.key,
        customer_id: customerKey,
        name: "default",
        processor_id: one.id,
        processor_plan: one.price,
        quantity: one.quantity,
        status: one.status,
        current_period_end: one.periodEnd,
        trial_ends_at: one.trialEnd,
        ends_at: one.endedAt ?? one.cancelAt,
        created_at: one.created,
        updated_at: one.periodStart ?? created,
      })),
      pay_charges: kept.flatMap(({ key, invoices }) =>
        invoices
          .filter(({ isPaid, amount }) => isPaid && amount > 0)
          .map((invoice) => ({
            customer_id: customerKey,
            subscription_id: key,
            processor_id: `ch_${random.token(24)}`,
            amount: invoice.amount,
            data: { invoice_id: invoice.id, brand: "Visa" },
            created_at: invoice.created,
          })),
      ),
      // Only a webhook whose handler threw is still here.
      pay_webhooks: events
        .filter(() => random.chance(0.03))
        .map((event) => ({
          processor: "stripe",
          event_type: event.type,
          event,
          created_at: event.created,
        })),
    };
  },

  answer: `
plans:
  personal: { stripe: $personal }
  business: { stripe: $business }
product: { preset: pay }`,
};
