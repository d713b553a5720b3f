// The billing tables and rules of Zulip (zulip/zulip, commits 3d42d5fa, 5625bfb8 and 1cba03a4).
import { proveOn } from "./harness.ts";
import { customerOnly, inDays, invoiced } from "./histories.ts";
import { ZULIP } from "./tables.ts";

const config = `
features:
  full_history: {}
  saml: {}
plans:
  limited: {}
  standard: { stripe: prod_standard, features: full_history }
  plus: { stripe: prod_plus, features: [full_history, saml] }
product:
  plans: { 2: limited, 3: standard, 4: standard, 10: plus }
  query: |
    select realm.id as account_id, string_id as name, stripe_customer_id, plan_type as plan,
      case when plan_type = 4 then 'Sponsored' end as granted_by,
      case when live.status = 3 then next_invoice_date end as trial_end
    from zerver_realm as realm
    left join corporate_customer as customer on customer.realm_id = realm.id
    left join corporate_customerplan as live on live.customer_id = customer.id and live.status < 10
    where plan_type <> 1
  write:
    mode: follow
    table: zerver_realm
    columns: { account_id: id, plan: plan_type }`;

const [LIMITED, STANDARD, SPONSORED, PLUS] = [2, 3, 4, 10];
const [ACTIVE, FREE_TRIAL, ENDED] = [1, 3, 11];

const billed = (status, days, more) => ({
  stripe: customerOnly(),
  plan: { tier: 1, status, next_invoice_date: inDays(days), ...more },
});

const A_MONTH = invoiced("price_standard_once", { days: 30 });
const A_PAST_MONTH = invoiced("price_standard_once", { days: 30, daysAgo: 60 });

function byAmount(app, marks) {
  const { customer } = customerOnly()(app, marks);
  app.billing.invoiceOnce({ customer, lines: [{ amount: 8000, description: "Sample", days: 30 }] });
  return { customer };
}

proveOn("Zulip", {
  tables: ZULIP,
  config,
  prices: { prod_standard: ["price_standard_once"], prod_plus: ["price_plus_once"] },
  idOf: String,
  rule: "select id, plan_type from zerver_realm",
  unlock: "plus",
  opensTo: PLUS,

  rows: ({ id, kind, type, plan }, { customer }) => ({
    zerver_realm: { id, string_id: kind, plan_type: type },
    corporate_customer: customer && { id, realm_id: id, stripe_customer_id: customer },
    corporate_customerplan: plan && { customer_id: id, ...plan },
  }),

  // Zulip bills by stand-alone invoices, and has no subscriptions.
  accounts: {
    limited: { type: LIMITED },
    sponsored: { type: SPONSORED },
    "per-licence": { type: STANDARD, ...billed(ACTIVE, 20), stripe: A_MONTH },
    "fixed-price": {
      type: PLUS,
      ...billed(ACTIVE, 200, { tier: 2, fixed_price: 500_000 }),
      stripe: invoiced("price_plus_once", { days: 365 }),
    },
    "invoiced-with-no-price": {
      type: STANDARD,
      ...billed(ACTIVE, 20),
      stripe: byAmount,
      unexplained: true,
    },
    complimentary: { type: STANDARD, unexplained: true },
    "own-trial": { type: STANDARD, ...billed(FREE_TRIAL, 9) },
    ended: { type: LIMITED, ...billed(ENDED, -30), stripe: A_PAST_MONTH },
    locked: {
      type: LIMITED,
      ...billed(ACTIVE, 20),
      stripe: A_MONTH,
      fault: "paid_but_locked",
      due: STANDARD,
    },
    "never-invoiced-again": {
      type: STANDARD,
      ...billed(ENDED, -30),
      stripe: A_PAST_MONTH,
      fault: "access_without_payment",
      due: LIMITED,
    },
    "trial-that-never-ended": {
      type: STANDARD,
      ...billed(FREE_TRIAL, -30),
      fault: "access_without_payment",
      due: LIMITED,
    },
  },
});
