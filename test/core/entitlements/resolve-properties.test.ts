import fc from "fast-check";
import { expect, test } from "vitest";
import { periodsFrom } from "#app/core/entitlements/entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { catalogOf, PRICES } from "#test/support/catalog.ts";
import { day, invoice, item, override, subscription, TODAY } from "#test/support/facts.ts";

const catalog = catalogOf();
const SEEDED = { seed: 20300615, numRuns: 300 };

const days = fc.integer({ min: -5, max: 25 });
const priceIds = fc.constantFrom(...PRICES.map(({ id }) => id));

const anySubscription = fc
  .record({
    status: fc.constantFrom(...KNOWN_STATUSES, "active", "past_due", "unheard_of"),
    price: priceIds,
    paidPrice: priceIds,
    quantity: fc.integer({ min: 0, max: 9 }),
    reason: fc.constantFrom("subscription_cycle", "subscription_update"),
    latest: fc.constantFrom("paid", "open", "void"),
    dispute: fc.constantFrom(null, null, "lost", "won"),
    trialEnd: days,
    cancelAt: fc.option(days),
  })
  .map((drawn) => {
    const items = [item(drawn.price, drawn.quantity, [-1, 20])];
    return subscription(drawn.status, {
      items,
      trialEnd: day(drawn.trialEnd),
      cancelAt: drawn.cancelAt === null ? null : day(drawn.cancelAt),
      invoices: [
        invoice(drawn.latest, items, { reason: drawn.reason, dispute: drawn.dispute }),
        invoice("paid", [item(drawn.paidPrice)]),
      ],
    });
  });

const grantingEffect = fc.constantFrom(
  { type: "plan", plan: "pro" },
  { type: "plan", plan: "team" },
  { type: "feature", feature: "sso" },
  { type: "limit", feature: "projects", limit: 7 },
);
const anyEffect = fc.oneof(grantingEffect, fc.constant({ type: "block", feature: "export" }));
const overrideOf = (effect) =>
  fc
    .tuple(effect, days, fc.integer({ min: 1, max: 9 }))
    .map(([one, from, length]) => override(one, [from, from + length]));

const numbered = (prefix) => (list) =>
  list.map((one, index) => ({ ...one, id: `${prefix}_${index}` }));

const anyAccount = fc
  .record({
    subscriptions: fc.array(anySubscription, { maxLength: 3 }).map(numbered("sub")),
    overrides: fc.array(overrideOf(anyEffect), { maxLength: 3 }).map(numbered("ovr")),
  })
  .map((facts) => ({ ...NOTHING_BOUGHT, ...facts }));

const sizes = (facts, offset) =>
  Object.values(resolve(catalog, facts, new Date(day(offset))).timeline[0].features).map(
    ({ allowed, limit }) => (allowed ? (limit ?? Number.POSITIVE_INFINITY) : 0),
  );

test("the order of subscriptions and overrides never matters", () => {
  fc.assert(
    fc.property(anyAccount, (facts) => {
      const reversed = {
        ...facts,
        subscriptions: facts.subscriptions.toReversed(),
        overrides: facts.overrides.toReversed(),
      };
      expect(resolve(catalog, reversed, TODAY)).toEqual(resolve(catalog, facts, TODAY));
    }),
    SEEDED,
  );
});

test("a stored timeline says what resolving again on a later day would", () => {
  fc.assert(
    fc.property(anyAccount, fc.integer({ min: 0, max: 40 }), (facts, offset) => {
      const then = new Date(day(offset));
      const { timeline } = resolve(catalog, facts, TODAY);

      expect(periodsFrom(timeline, then)).toEqual(resolve(catalog, facts, then).timeline);
    }),
    SEEDED,
  );
});

test("a further subscription or grant never takes anything away", () => {
  fc.assert(
    fc.property(
      anyAccount,
      anySubscription,
      overrideOf(grantingEffect),
      days,
      (facts, bought, grant, offset) => {
        const more = {
          ...facts,
          subscriptions: [...facts.subscriptions, { ...bought, id: "sub_more" }],
          overrides: [...facts.overrides, { ...grant, id: "ovr_more" }],
        };
        const before = sizes(facts, offset);

        expect(sizes(more, offset).every((size, index) => size >= before[index])).toBe(true);
      },
    ),
    SEEDED,
  );
});
