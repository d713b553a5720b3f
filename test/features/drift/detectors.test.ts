import { describe, expect, test } from "vitest";
import { detectInStripe, nextDeadline } from "#app/features/drift/stripe/detectors.ts";
import { catalogOf } from "#test/support/catalog.ts";
import { day, invoice, item, subscription, TODAY } from "#test/support/facts.ts";
import { CLEARING, purchase, SELLING_ONCE } from "./selling-once.ts";

function reviewOf(orders, { yaml = "", ...account } = {}) {
  const all = [orders].flat();
  return {
    catalog: catalogOf(SELLING_ONCE + yaml),
    now: TODAY,
    account: {
      id: "acme",
      subscriptions: all.filter(({ via }) => !via),
      purchases: all.filter(({ via }) => via),
      unlinked: null,
      lost: [],
      earlierTrials: new Map(),
      ...account,
    },
  };
}

const detect = (...given) => detectInStripe(reviewOf(...given));
const kinds = (...given) => detect(...given).map(({ kind }) => kind);
const saying = (kind, words, more) => [{ kind, summary: expect.stringContaining(words), ...more }];

/** The invoice for Pro of so many months ago. */
const month = (ago, status, more) =>
  invoice(status, [item("price_pro", 1, [-10 - 30 * ago, 20 - 30 * ago])], more);
const active = (...invoices) => subscription("active", { invoices });

describe("a payment that was not applied", () => {
  const paidLate = (more, endedOn = -2, ago = 0) =>
    subscription("canceled", {
      endedAt: day(endedOn),
      invoices: [month(ago, "paid", { paidAt: day(endedOn + 0.5), ...more })],
    });

  test("after a cancellation names the step, and is a one-time amount", () => {
    const stake = { type: "at_risk", monthly: {}, oneTime: { usd: 2000 } };
    expect(detect(paidLate())).toMatchObject(saying("paid_not_applied", "or refund", { stake }));
  });

  test("because a newer draft holds the status at unpaid names that draft", () => {
    const invoices = [month(0, "draft", { id: "in_draft" }), month(1, "paid")];
    expect(detect(subscription("unpaid", { invoices }))).toMatchObject(
      saying("paid_not_applied", "finalise the draft in_draft"),
    );
  });

  test.each([
    ["a refund", paidLate({ refund: "full" })],
    ["a newer subscription", [paidLate(), subscription("active", { id: "b", createdAt: day(-1) })]],
    ["the time that it bought being well past", paidLate({}, -62, 2)],
  ])("ends with %s", (_, orders) => expect(kinds(orders)).toEqual([]));
});

describe("an active subscription", () => {
  const upgrade = (status, more) =>
    invoice(status, [item("price_team")], { id: "in_up", reason: "subscription_update", ...more });
  const FAILS = { hasFailedToFinalize: true };

  test.each([
    ["an older invoice overdue", [month(0, "paid"), month(1, "open")], "$20.00 is overdue"],
    [
      "two void ACH invoices, and a third in flight",
      [month(0, "open", CLEARING), month(1, "void"), month(2, "void"), month(3, "paid")],
      "2 invoices are void",
    ],
    [
      "three renewals that fail to finalise",
      [...[0, 1, 2].map((ago) => month(ago, "draft", FAILS)), month(3, "paid")],
      "could not finalise 3 invoices",
    ],
    [
      "its latest invoice forgiven",
      [month(0, "uncollectible", { writeOffReason: "user_forgiven" })],
      "is uncollectible",
    ],
  ])("is unpaid with %s", (_, invoices, words) => {
    expect(detect(active(...invoices))).toMatchObject(saying("active_but_unpaid", words));
  });

  test("is unpaid with its plan at quantity 0, and not with only its extras at 0", () => {
    const holding = (...items) => subscription("active", { items });
    expect(kinds(holding(item("price_team", 0)))).toEqual(["active_but_unpaid"]);
    expect(kinds(holding(item("price_team"), item("price_extra", 0)))).toEqual([]);
  });

  test.each([
    ["a debit that is clearing", [month(0, "open", CLEARING), month(1, "paid")]],
    ["a renewal in its hour as a draft", [month(0, "draft"), month(1, "paid")]],
    ["an invoice that is not yet due", [month(0, "open", { dueAt: day(5), attempts: 0 })]],
    ["a dropped upgrade", [upgrade("void"), month(0, "paid")]],
    ["a dropped upgrade, then a debit", [month(0, "open", CLEARING), upgrade("void")]],
    ["a void invoice, paid up since", [month(0, "paid"), month(1, "void")]],
    ["an invoice voided to correct it", [month(0, "open", { dueAt: day(5) }), month(0, "void")]],
  ])("is not unpaid with %s", (_, invoices) => expect(kinds(active(...invoices))).toEqual([]));

  test("is looked at again when its invoice falls due, and goes by its test clock", () => {
    const sent = active(month(0, "open", { dueAt: day(5) }));
    expect(nextDeadline(reviewOf(sent))).toBe(day(5));
    expect(kinds({ ...sent, clockTime: day(6) })).toEqual(["active_but_unpaid"]);
  });
});

describe("paused collection", () => {
  const paused = (...invoices) => ({
    ...active(...invoices),
    pausedCollection: { resumesAt: null },
  });
  const UNPAID = paused(month(0, "void"), month(1, "paid"));

  test("is no finding until the paid time ends", () => {
    expect(kinds(paused(month(0, "paid")))).toEqual([]);
    expect(nextDeadline(reviewOf(paused(month(0, "paid"))))).toBe(day(20));
    expect(detect(UNPAID)).toMatchObject([{ stake: { type: "given_away" } }]);
  });

  test("is a question where a product may lock it, and nothing where policy does", () => {
    expect(detect(UNPAID, { yaml: "product: { query: select 1 }" })).toMatchObject([
      { doubt: { value: "Collection paused" } },
    ]);
    expect(kinds(UNPAID, { yaml: "policy: { paused_collection: revoke }" })).toEqual([]);
  });
});

describe("a yearly plan with a monthly add-on", () => {
  const items = [item("price_pro", 1, [-100, 265]), item("price_extra")];
  const withAddon = (present, old) =>
    subscription("active", {
      items,
      invoices: [
        invoice("paid", [items[1]], present),
        invoice("paid", [item("price_extra", 1, [-40, -10])], old),
        invoice("paid", [items[0]]),
      ],
    });

  test("is not disputed once a chargeback on an old add-on invoice is lost", () => {
    expect(kinds(withAddon({}, { dispute: "lost" }))).toEqual([]);
  });

  test("has only the add-on refunded, and only its money at stake", () => {
    const stake = { type: "given_away", oneTime: { usd: 500 } };
    expect(detect(withAddon({ refund: "full" }))).toMatchObject(
      saying("refunded", "period of Extra projects was", { stake }),
    );
  });
});

describe("a purchase", () => {
  const RETURNED = { dispute: "lost", disputeReason: "insufficient_funds" };
  const lifetime = (on, more) => purchase("price_lifetime", on, more);

  test.each([
    ["refunded", lifetime(-400, { refund: "full" }), "refunded", "Access goes on"],
    ["disputed", lifetime(-100, { dispute: "needs_response" }), "disputed", "is open"],
    ["returned by the bank", lifetime(-9, RETURNED), "disputed", "The bank returned the debit"],
  ])("that is %s is a finding", (_, bought, kind, words) => {
    expect(detect(bought)).toMatchObject(saying(kind, words, { subject: bought.id }));
  });

  test.each([
    ["a credit pack, at a price that the catalogue lacks", purchase("price_pack")],
    ["a refunded credit pack", purchase("price_pack", -3, { refund: "full" })],
    ["a refunded pass that has run out", purchase("price_pass", -8, { refund: "full" })],
    ["a chargeback that was lost long ago, and took the plan", lifetime(-400, { dispute: "lost" })],
  ])("is none if it is %s", (_, bought) => expect(kinds(bought)).toEqual([]));

  test("for good makes a subscription to the same plan over-billed, and not one to a higher plan", () => {
    expect(detect([lifetime(-3), active(month(0, "paid"))])).toMatchObject([
      { kind: "duplicate_subscription", stake: { type: "over_billed", monthly: { usd: 2000 } } },
    ]);
    const team = subscription("active", { items: [item("price_team")] });
    expect(kinds([lifetime(-3), team])).toEqual([]);
  });

  test("for good that is made twice is over-billed once, until one is refunded", () => {
    expect(detect([lifetime(-3), lifetime(-2)])).toMatchObject(
      saying("duplicate_subscription", "Pro was bought for good 2 times", {
        stake: { type: "over_billed", oneTime: { usd: 19_900 } },
      }),
    );
    expect(kinds([lifetime(-3), lifetime(-2, { refund: "full" })])).toEqual(["refunded"]);
  });

  test("that counts for another account is at risk on the one that lost it", () => {
    const [winner, loser] = ["other", "acme"].map((accountId) => ({ accountId, source: "manual" }));
    const conflict = { customerId: "cus_1", subscriptionIds: [lifetime(-3).id], winner, loser };
    const lost = [{ conflict, subscriptions: [], purchases: [lifetime(-3)] }];
    expect(detect([], { lost })).toMatchObject([
      { kind: "link_conflict", stake: { oneTime: { usd: 19_900 } } },
    ]);
  });
});
