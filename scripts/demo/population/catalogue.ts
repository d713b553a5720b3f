import type { Billing } from "#scripts/simulator/simulator.ts";
import type { Plan } from "./sample-account.ts";

/** The demo's `inspector.yaml`. */
export const SAMPLE_CATALOGUE = `features:
  dashboards: { name: View dashboards }
  export: { name: Export CSV }
  sso: { name: Single sign-on }
  projects: { name: Projects, type: limit }
  seats: { name: Seats, type: limit }

plans:
  free:
    features: [dashboards]
    limits: { projects: 3, seats: 1 }
  pro:
    stripe: [prod_pro, price_pro_lifetime, price_pro_week_pass]
    features: [dashboards, export]
    limits: { projects: 20, seats: 5 }
  team:
    stripe: [prod_team]
    features: [dashboards, export, sso]
    limits: { projects: unlimited, seats: quantity }

addons:
  extra_projects:
    stripe: [prod_extra_projects]
    limits: { projects: 10 }

purchases:
  price_pro_lifetime: {}
  price_pro_week_pass: { days: 7 }

policy:
  default_plan: free
  grace: { days: 7, keep: [dashboards, export, projects, seats] }
  refund: revoke
  dispute: revoke
  paused_collection: flag

accounts:
  metadata_key: account_id

drift:
  settle_seconds: 0

product:
  query: |
    select id as account_id, name, email, stripe_customer_id, stripe_subscription_id, plan,
      subscription_status as status, seats as quantity, period_end,
      plan <> 'free' as has_access, comp_reason as granted_by, comp_ends as granted_until,
      (select count(*)::int from projects where projects.user_id = users.id) as usage_projects
    from users
  members: select user_id as account_id, email, name, role from members
  write:
    mode: unlocks
    sql: |
      update users
      set plan = :plan, subscription_status = :status, seats = :quantity, period_end = :period_end
      where id = :account_id
`;

export type Currency = "usd" | "eur" | "gbp" | "jpy";
export type Interval = "month" | "year";

// Monthly amounts in the smallest unit: cents and pence, but whole yen.
const PRODUCTS = {
  pro: {
    name: "Pro",
    features: ["dashboards", "export"],
    monthly: { usd: 4900, eur: 4500, gbp: 3900, jpy: 7400 },
  },
  team: {
    name: "Team",
    features: ["dashboards", "export", "sso"],
    monthly: { usd: 2400, eur: 2200, gbp: 1900, jpy: 3600 },
  },
  extra_projects: {
    name: "Extra projects",
    features: [],
    monthly: { usd: 1000, eur: 900, gbp: 800, jpy: 1500 },
  },
};

const MONTHS_CHARGED = { month: 1, year: 10 };

/** Sold in Stripe, but missing from the catalogue. */
export const UNMAPPED_PRICE = "price_partner_offer";

export const TIERED_PRICE = "price_team_volume";

/** With the metadata that the sample product puts on their Checkout sessions. */
export const ONE_TIME = {
  lifetime: {
    id: "price_pro_lifetime",
    product: "prod_pro",
    amount: 89_900,
    sells: { plan: "pro" },
  },
  week_pass: {
    id: "price_pro_week_pass",
    product: "prod_pro",
    amount: 1900,
    sells: { plan: "pro", days: "7" },
  },
  team_year: {
    id: "price_team_one_year",
    product: "prod_team",
    amount: 24_000,
    sells: { plan: "team" },
  },
  credits: {
    id: "price_credits",
    product: "prod_credits",
    productName: "500 export credits",
    amount: 500,
    sells: {},
  },
};

export function priceId(
  product: keyof typeof PRODUCTS,
  currency = "usd",
  interval = "month",
): string {
  return `price_${product}_${interval}ly_${currency}`;
}

export function planOfProduct(product: string): Plan {
  if (product === "prod_team") return "team";

  return product === "prod_pro" ? "pro" : "free";
}

export function addPrices(billing: Billing): void {
  for (const [key, { name, features, monthly }] of Object.entries(PRODUCTS)) {
    for (const [currency, amount] of Object.entries(monthly)) {
      for (const interval of ["month", "year"] as const) {
        const id = priceId(key as keyof typeof PRODUCTS, currency, interval);

        billing.addPrice({
          id,
          lookupKey: id.replace("price_", ""),
          product: `prod_${key}`,
          productName: name,
          features,
          amount: amount * MONTHS_CHARGED[interval],
          currency,
          interval,
        });
      }
    }
  }

  for (const { sells, ...price } of Object.values(ONE_TIME))
    billing.addPrice({ ...price, oneTime: true });

  billing.addPrice({
    id: TIERED_PRICE,
    product: "prod_team",
    tiers: [{ upTo: 50, amount: 2400 }, { upTo: 200, amount: 1900 }, { amount: 1500 }],
  });
  billing.addPrice({
    id: UNMAPPED_PRICE,
    product: "prod_partner_offer",
    productName: "Pro (partner offer)",
    amount: 3500,
  });
}
