import { ZULIP } from "#test/products/tables.ts";
import { KINDS } from "../kinds.ts";

const [LIMITED, STANDARD, SPONSORED, PLUS] = [2, 3, 4, 10];
const [ACTIVE, FREE_TRIAL, ENDED] = [1, 3, 11];

/** Zulip's daily job makes the invoices, of amounts with no price. */
const invoiced = (description, daysAgo, days) => (story) => {
  const amount = story.random.between(3, 60) * 800;
  for (const day of daysAgo) story.invoice(day, { amount, description, days });
};

const monthly = (name) => invoiced(`Zulip Cloud ${name}`, [70, 40, 10], 30);
const opensBilling = (story) => story.createCustomer(9);

export default {
  name: "Zulip",
  cannotBeLearnt: "It has no subscriptions, and no invoice names a price.",
  bills: "teams",
  ids: "serial",
  tables: `${ZULIP};
    alter table zerver_realm add name varchar(40) not null, add deactivated boolean not null,
      add org_type smallint not null;
    create table zerver_userprofile (
      id serial primary key, realm_id integer not null references zerver_realm,
      delivery_email varchar(254) not null, role smallint not null, is_active boolean not null);
    create table corporate_invoice (
      id serial primary key, customer_id integer not null references corporate_customer,
      stripe_invoice_id varchar(255) not null unique, status smallint not null)`,

  storesCustomer: "before checkout",
  checkout: ({ id, slug }) => ({ metadata: { realm_id: String(id), realm_str: slug } }),

  kinds: {
    ...Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, { count: 0 }])),
    limited: { count: 22, type: LIMITED },
    "opened billing": { count: 4, type: LIMITED, history: opensBilling },
    standard: { count: 15, type: STANDARD, status: ACTIVE, history: monthly("Standard") },
    plus: { count: 4, type: PLUS, status: ACTIVE, history: monthly("Plus") },
    "fixed price": {
      count: 4,
      type: PLUS,
      status: ACTIVE,
      fixedPrice: 500_000,
      history: invoiced("Zulip Cloud Plus", [160], 365),
    },
    "own trial": { count: 3, type: STANDARD, status: FREE_TRIAL, history: opensBilling },
    sponsored: { count: 6, type: SPONSORED },
    complimentary: { type: STANDARD },
    ended: {
      count: 5,
      type: LIMITED,
      status: ENDED,
      history: invoiced("Zulip Cloud Standard", [120, 90], 30),
    },
  },

  rows({ id, name, slug, people, owner, type, status, fixedPrice }, heard, tools) {
    const customer_id = heard.customer && tools.newId("corporate_customer");

    return {
      zerver_realm: {
        id,
        name,
        string_id: slug,
        plan_type: type,
        deactivated: false,
        org_type: tools.random.pick([10, 20, 30]),
      },
      zerver_userprofile: people.map((person) => ({
        id: person.id,
        realm_id: id,
        delivery_email: person.email,
        role: person === owner ? 100 : 400,
        is_active: true,
      })),
      corporate_customer: customer_id && {
        id: customer_id,
        realm_id: id,
        stripe_customer_id: heard.customer,
      },
      corporate_customerplan: status && {
        customer_id,
        tier: type === PLUS ? 2 : 1,
        status,
        fixed_price: fixedPrice,
        next_invoice_date: status === ENDED ? null : tools.inDays(20),
      },
      corporate_invoice: heard.payments.map((invoice) => ({
        customer_id,
        stripe_invoice_id: invoice.id,
        status: 2,
      })),
    };
  },

  answer: `
plans:
  limited: {}
  standard: {}
  plus: {}
product:
  plans: { 2: limited, 3: standard, 4: standard, 10: plus }
  query: |
    select realm.id as account_id, stripe_customer_id, plan_type as plan
    from zerver_realm as realm left join corporate_customer on realm_id = realm.id`,
};
