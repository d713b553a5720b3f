import { describe, expect, test } from "vitest";
import { NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { planAccount } from "#app/features/drift/product/planner.ts";
import { monthlyBill } from "#app/features/findings/billed.ts";
import { describeStake, hasMoney } from "#app/features/findings/stake.ts";
import { catalogOf } from "#test/support/catalog.ts";
import { day, invoice, item, subscription, TODAY } from "#test/support/facts.ts";
import { purchase, SELLING_ONCE } from "./selling-once.ts";

const priced = (one, price) => ({ ...one, price: { ...one.price, ...price } });
const line = (one, amount, more) => ({ ...one, amount, ...more });
const bill = (lines, more) => ({ ...invoice("paid", lines), lines, ...more });
const holding = (items, ...invoices) => subscription("active", { items, invoices });

describe("a month's bill", () => {
  const PRO = item("price_pro");
  const YEARLY = priced(item("price_pro", 1, [-100, 265]), { interval: "year" });
  const TIERED = priced(item("price_team", 30), { unitAmount: null });
  const USAGE = priced(item("price_extra"), { isMetered: true });
  const used = (amount) => line(item("price_extra", 90, [-40, -10]), amount);
  const lastMonth = line(item("price_pro", 1, [-40, -10]), 2000);

  test.each([
    ["a discount", [PRO], [bill([line(PRO, 2000, { discount: 500 })])], { usd: 1500 }],
    ["another currency", [PRO], [bill([line(PRO, 3000)], { currency: "jpy" })], { jpy: 3000 }],
    [
      "graduated tiers",
      [TIERED],
      [bill([line(TIERED, 200_000, { quantity: 10 }), line(TIERED, 400_000, { quantity: 20 })])],
      { usd: 600_000 },
    ],
    [
      "a yearly plan and a monthly add-on",
      [YEARLY, item("price_extra")],
      [bill([line(item("price_extra"), 500)]), bill([line(YEARLY, 24_000)])],
      { usd: 2500 },
    ],
    [
      "usage, part of it billed at a threshold",
      [USAGE],
      [bill([used(700)]), bill([used(10_000)], { reason: "subscription_threshold" })],
      { usd: 10_700 },
    ],
    [
      "a set-up fee",
      [PRO],
      [bill([line(PRO, 2000), line(item("price_unmapped"), 9900, { isOneTime: true })])],
      { usd: 2000 },
    ],
    [
      "an upgrade for half a period",
      [TIERED],
      [
        bill([line(TIERED, 300_000, { isProration: true, periodStart: day(5) })]),
        bill([lastMonth]),
      ],
      { usd: 600_000 },
    ],
    [
      "a change that no invoice has yet",
      [item("price_team")],
      [bill([line(PRO, 2000, { discount: 1000 })])],
      { usd: 2500 },
    ],
  ])("follows the invoices with %s", (_, items, invoices, expected) => {
    expect(monthlyBill(holding(items, ...invoices))).toEqual(expected);
  });

  test("is nothing during a trial", () => {
    expect(monthlyBill(subscription("trialing"))).toEqual({});
  });
});

describe("only the part that differs is at stake", () => {
  const catalog = catalogOf(`${SELLING_ONCE}product: { query: select 1 }`);
  const paying = (one, ...older) =>
    holding([one], bill([line(one, one.price.unitAmount * one.quantity)]), ...older);

  const [PRO, TEAM] = [paying(item("price_pro")), paying(item("price_team", 10))];
  const DOWNGRADED = paying(
    item("price_pro"),
    bill([line(item("price_team", 1, [-41, -10]), 4500)]),
  );
  const OTHERS = ["price_pro", "price_team"].map((id) => item(id).price);
  const on = (plan, more) => ({ plan, status: "active", ...more });

  test.each([
    ["a locked payer", TEAM, on("free"), [], "$500.00 a month at risk"],
    ["a Pro row on a Team subscription", TEAM, on("pro"), OTHERS, "$300.00 a month at risk"],
    ["a Team row on a Pro subscription", PRO, on("team"), OTHERS, "$30.00 a month given away"],
    ["a Team row left by a downgrade", DOWNGRADED, on("team"), [], "$25.00 a month given away"],
    ["a Team row, at a price that we do not know", PRO, on("team"), [], null],
    ["4 missing seats", TEAM, on("team", { quantity: "6" }), [], "$200.00 a month at risk"],
    ["2 seats too many", TEAM, on("team", { quantity: "12" }), [], "$100.00 a month given away"],
    ["a wrong status", PRO, on("pro", { status: "trialing" }), [], null],
    ["a wrong date", PRO, on("pro", { period_end: day(3) }), [], null],
    [
      "a cancelled payer",
      { ...PRO, status: "canceled" },
      on("pro"),
      [],
      "$20.00 a month given away",
    ],
    [
      "a locked lifetime buyer",
      purchase("price_lifetime"),
      on("free"),
      [],
      "$199.00 one-time at risk",
    ],
    ["an expired pass", purchase("price_pass", -9), on("pro"), [], "$9.00 one-time given away"],
  ])("%s", (_, order, row, soldPrices, expected) => {
    const facts = { ...NOTHING_BOUGHT, [order.via ? "purchases" : "subscriptions"]: [order] };
    const product = toProductAccount(catalog, "acme", [row]);
    const { observations } = planAccount(
      catalog,
      { accountId: "acme", facts, product, soldPrices },
      TODAY,
    );

    const described = ({ stake }) => (stake && hasMoney(stake) ? describeStake(stake) : null);
    expect(observations.map(described)).toEqual([expected]);
  });
});
