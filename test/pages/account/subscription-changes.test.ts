import { expect, test } from "vitest";
import { subscriptionChanges } from "#app/pages/account/subscription-changes.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";

const catalog = catalogOf(CATALOG);

const [MARCH, APRIL] = ["2040-03-01", "2040-04-01"].map((day) => Date.parse(day) / 1000);

const items = (id, quantity = 1, unit_amount = 2000, current_period_end = APRIL) => ({
  data: [
    {
      id: "si_1",
      price: { id, unit_amount, currency: "usd", recurring: { interval: "month" } },
      quantity,
      current_period_end,
    },
  ],
});

const SUBSCRIPTION = { object: "subscription", id: "sub_1", customer: "cus_1", status: "active" };

const told = (payload) =>
  subscriptionChanges(catalog, payload)
    .map(({ opening, time, closing }) => opening + (time?.slice(0, 10) ?? "") + closing)
    .join(" ");

test.each([
  [{ items: items("price_pro", 5) }, {}, "Moved from 5 × Pro to Pro."],
  [
    { items: items("price_pro", 1, 1500) },
    {},
    "Moved from Pro at $15.00 a month to Pro at $20.00 a month.",
  ],
  [{ items: items("price_old") }, {}, "Moved from the unknown price price_old to Pro."],
  [{ items: items("price_pro", 1, 2000, MARCH) }, {}, "A new period runs until 2040-04-01."],
  [
    { current_period_end: MARCH },
    { items: items("price_pro", 1, 2000, null), current_period_end: APRIL },
    "A new period runs until 2040-04-01.",
  ],
  [{ status: "past_due" }, {}, "Went from past due to active."],
  [{ cancel_at_period_end: false }, { cancel_at_period_end: true }, "Set to end on 2040-04-01."],
  [{ cancel_at: APRIL }, {}, "No longer set to end."],
  [
    { trial_end: MARCH },
    { status: "trialing", trial_end: APRIL },
    "The trial now ends on 2040-04-01.",
  ],
  [{ pause_collection: null }, { pause_collection: {} }, "Collecting payments was paused."],
  [{ discount: null, discounts: [] }, {}, "The discount changed."],
  [{ metadata: { team: null } }, { metadata: { team: "a" } }, "Changed in Stripe: metadata."],
  [{ items: "not a list" }, {}, "Changed in Stripe: items."],
])("a subscription that had %j and has %j reads %j", (previous_attributes, now, words) => {
  const object = { ...SUBSCRIPTION, items: items("price_pro"), ...now };
  expect(told(JSON.stringify({ data: { object, previous_attributes } }))).toBe(words);
});

test("a thin event and a pruned one each say why they cannot tell", () => {
  expect(told('{ "related_object": {} }')).toBe("Stripe's event does not say what changed.");
  expect(told(null)).toBe("The details are no longer kept.");
});
