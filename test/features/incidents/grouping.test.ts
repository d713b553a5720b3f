import { expect, test } from "vitest";
import { groupFindings } from "#app/features/incidents/group.ts";
import { onsetOf } from "#app/features/incidents/trace.ts";
import { causeOf, evidenceOf, headlineOf } from "#app/features/incidents/words.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";

const at = (offset) => new Date(Date.parse("2030-01-31T03:12:00Z") + offset).toISOString();

const event = (type, changed = [], offset = 0) => ({
  id: `evt_${type}`,
  type,
  at: at(offset),
  heardAt: at(offset),
  changed,
});

const trace = (trail) =>
  onsetOf({
    kind: "paid_but_locked",
    firstSeenAt: at(2 * MINUTE),
    values: {},
    agreedAt: at(-DAY),
    events: [],
    prices: [],
    ...trail,
  });

const PAYMENT = [event("customer.subscription.updated", ["status"]), event("v1.invoice.paid")];

test("a payment that changed the account, and is not in its row, was missed", () => {
  expect(trace({ events: PAYMENT })).toMatchObject({
    at: at(0),
    event: { type: "invoice.paid", isMissed: true },
  });
});

test("an event is not blamed if the row was seen to be right after it", () => {
  expect(trace({ events: PAYMENT, agreedAt: at(MINUTE) })).toEqual({
    at: at(2 * MINUTE),
    agreedAt: at(MINUTE),
  });
});

test("drift that was never compared before has no start, even if a renewal led us to it", () => {
  expect(trace({ agreedAt: null })).toEqual({});
  expect(trace({ agreedAt: null, events: [event("invoice.paid")] })).toEqual({});
});

test("a renewal was missed only if the row still has the old period", () => {
  const renewal = (period_end) =>
    trace({
      events: [event("invoice.paid")],
      values: { stripe: { period_end: at(30 * DAY) }, product: { period_end } },
    }).event.isMissed;

  expect([at(0), at(30 * DAY), null].map(renewal)).toEqual([true, false, false]);
});

test("a change of seats is not blamed for a lockout", () => {
  const events = [event("customer.subscription.updated", ["record"])];

  expect(trace({ events }).event.isMissed).toBe(false);
  expect(trace({ events, kind: "quantity_mismatch" }).event.isMissed).toBe(true);
});

const MISSED = { id: "evt_1", type: "invoice.paid", isMissed: true };

/** `count` findings, `every` milliseconds apart. */
const some = (name, count, { kind = "paid_but_locked", from = 0, every = MINUTE, ...more } = {}) =>
  Array.from({ length: count }, (_, index) => ({
    id: `${name}${index}`,
    accountId: more.account ?? `${name}${index}`,
    kind,
    incidentId: more.incidentId ?? null,
    onset: { at: at(from + index * every), event: MISSED, ...more.onset },
  }));

const groups = (...findings) =>
  groupFindings(findings.flat()).map(
    ({ incidentId, findings }) => `${incidentId ?? "new"}: ${findings.map(({ id }) => id)}`,
  );

test("three missed events make an incident, but with no event it takes five accounts", () => {
  const silent = { onset: { event: undefined } };

  expect(groups(some("a", 2), some("b", 4, silent))).toEqual([]);
  expect(groups(some("a", 3), some("b", 5, silent))).toEqual([
    "new: a0,a1,a2",
    "new: b0,b1,b2,b3,b4",
  ]);
  expect(groups(some("a", 3, { kind: "status_mismatch", account: "one" }))).toEqual([]);
});

test("the same symptom a day apart is no incident", () => {
  expect(groups(some("a", 5, { every: DAY }))).toEqual([]);
});

test("lockouts and leaks are one incident only if Stripe failed to deliver both", () => {
  const leak = { kind: "access_without_payment", from: HOUR };
  const down = { onset: { event: { ...MISSED, isUndelivered: true } } };

  expect(groups(some("a", 3, down), some("b", 1, leak))).toEqual(["new: a0,a1,a2"]);
  expect(groups(some("a", 2, down), some("b", 1, { ...leak, ...down }))).toEqual(["new: a0,a1,b0"]);
});

test("a later finding of the same cause joins the incident, and one of next week does not", () => {
  const members = some("a", 3, { incidentId: "inc_1" });

  expect(
    groups(members, some("b", 1, { from: 5 * HOUR }), some("c", 1, { from: 7 * DAY })),
  ).toEqual(["inc_1: b0"]);
});

test("each price that the catalogue lacks is an incident of its own", () => {
  const on = (price) => ({ kind: "unmapped_price", every: DAY, onset: { price } });

  expect(groups(some("a", 3, on("price_new")), some("b", 2, on("price_other")))).toEqual([
    "new: a0,a1,a2",
  ]);
});

function told({ missed, withEvent = 41, status = "open" }) {
  const incident = {
    status,
    since: at(0),
    tally: {
      affected: 41,
      effects: [{ effect: "locked", accounts: 41 }],
      events: withEvent > 0 ? [{ type: "invoice.paid", accounts: withEvent, missed }] : [],
      withEvent,
      missed,
      undelivered: 0,
      delivered: 0,
      firstAt: at(0),
      lastAt: at(HOUR),
      agreedAt: null,
      price: null,
    },
  };
  return [`${headlineOf(incident)}.`, causeOf(incident), ...evidenceOf(incident)].join(" ");
}

test("the handler is blamed for just as many accounts as are known", () => {
  expect(told({ missed: 41 })).toContain(
    "41 payers are locked out. Since 03:12 UTC on 31 Jan 2030, your app's handler has not applied `invoice.paid` for them.",
  );
  expect(told({ missed: 38 })).toContain("`invoice.paid` for 38 of them.");
  expect(told({ missed: 41, status: "resolved" })).toMatch(/were locked out.*did not apply/);
  expect(told({ missed: 0 })).not.toContain("handler");
  expect(told({ missed: 0, withEvent: 0 })).not.toMatch(/handler|invoice|deliver/);
});
