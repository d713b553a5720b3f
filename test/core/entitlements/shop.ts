import { afterAll, beforeAll } from "vitest";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createClock } from "#test/support/clock.ts";
import { TODAY } from "#test/support/facts.ts";

const SHOP = `${CATALOG}
  priority:
    stripe: [price_priority]
    limits: { projects: 100 }
purchases:
  price_week: { days: 7 }
`.replace("[price_pro]", "[price_pro, price_pro_year, price_lifetime, price_week, launch_deal]");

const PRICES = [
  { id: "price_team_year", product: "prod_team", amount: 50_000, interval: "year" },
  { id: "price_pro_year", product: "prod_pro", amount: 20_000, interval: "year" },
  { id: "price_lifetime", product: "prod_pro", amount: 30_000, oneTime: true },
  { id: "price_deal", product: "prod_pro", amount: 9900, oneTime: true, lookupKey: "launch_deal" },
  { id: "price_week", product: "prod_pro", amount: 900, oneTime: true },
  { id: "price_team_once", product: "prod_team", amount: 50_000, oneTime: true },
  { id: "price_priority", amount: 4000, oneTime: true },
  { id: "price_pack", productName: "Credit pack", amount: 500, oneTime: true },
  { id: "price_usage", amount: 2, metered: true },
];

/**
 * One app for all the tests of a file or a group, selling in every way that Stripe can. Its clock
 * stands still: each test writes the history of an account of its own with `daysAgo`.
 */
export function useShop(policy = "") {
  const endings = [];
  let accounts = 0;

  const shop = {
    /** A new account's id, and the options that make a customer its own. */
    newAccount() {
      accounts += 1;
      const id = `account_${accounts}`;
      return { id, own: { metadata: { account_id: id } } };
    },
    day: (offset) => shop.clock.in(offset * DAY),
    daysAgo: (days, act) => shop.billing.at(new Date(shop.day(-days)), act),

    /** The answer once every event has been delivered. */
    async ask(id, feature = "export") {
      await shop.deliver();
      return shop.check(id, feature);
    },

    async factsOf(id) {
      await shop.deliver();
      return (await loadAccountFacts(shop.inspector, [id]))[0].facts;
    },

    /** Subscribed so long ago that its first period ended `days` ago. */
    dueForRenewal(days, { price = "price_pro", ...more } = {}) {
      const { id, own } = shop.newAccount();
      const start = new Date(shop.day(-days));
      start.setUTCMonth(start.getUTCMonth() - (price.endsWith("year") ? 12 : 1));

      const bought = shop.billing.at(start, () =>
        shop.billing.checkout({ price, ...own, ...more }),
      );
      return { id, customer: bought.customer.id, sub: bought.subscription.id };
    },
  };

  beforeAll(async () => {
    const catalog = `${SHOP}policy: { ${policy} }`;
    Object.assign(
      shop,
      await startApp({ catalog, clock: createClock(TODAY), onEnd: (end) => endings.unshift(end) }),
    );
    for (const price of PRICES) shop.billing.addPrice(price);
  });
  afterAll(async () => {
    for (const end of endings) await end();
  });
  return shop;
}
