import { expect, test } from "vitest";
import { withKnownHistory } from "#app/core/stripe/known-history.ts";
import { unappliedPayment } from "#app/core/stripe/subscription-state.ts";
import { day, invoice, item, subscription } from "#test/support/facts.ts";

const month = (count, price = "price_pro") => [item(price, 1, [30 * count, 30 * (count + 1)])];

const stored = (...invoices) => subscription("active", { items: month(0), invoices });

const listed = (status, items, more) =>
  subscription("active", {
    items,
    invoices: [invoice(status, items, { nextAttemptAt: null, ...more })],
  });

test("a renewal follows on from the stored invoices, and keeps what was known of them", () => {
  const known = stored(invoice("paid", month(0), { refund: "full" }));

  expect(withKnownHistory(listed("paid", month(1)), known).invoices).toMatchObject([
    { status: "paid", refund: null },
    { refund: "full" },
  ]);
});

test("an invoice that is read again keeps its dispute", () => {
  const known = stored(invoice("paid", month(0), { dispute: "lost" }));

  expect(withKnownHistory(listed("paid", month(0)), known).invoices).toMatchObject([
    { dispute: "lost" },
  ]);
});

test.each([
  ["a renewal was missed", listed("paid", month(2)), [invoice("paid", month(0))]],
  ["the last one was unpaid", listed("paid", month(1)), [invoice("open", month(0))]],
  [
    "an older one is unpaid",
    listed("paid", month(1)),
    [invoice("paid", month(0)), invoice("open", month(-1))],
  ],
  ["the plan has changed", listed("paid", month(1, "price_team")), [invoice("paid", month(0))]],
  [
    "a retry is planned",
    listed("open", month(1), { nextAttemptAt: day(33) }),
    [invoice("paid", month(0))],
  ],
  ["it was voided", listed("void", month(1)), [invoice("paid", month(0))]],
])("the history is read when %s", (_when, renewed, invoices) => {
  expect(withKnownHistory(renewed, stored(...invoices))).toBeNull();
});

test("usage that is paid for after a cancellation is not a payment left unapplied", () => {
  const [usage] = month(0);
  const ended = (isMetered) =>
    subscription("canceled", {
      endedAt: day(5),
      items: [{ ...usage, price: { ...usage.price, isMetered } }],
      invoices: [invoice("paid", [usage], { paidAt: day(6) })],
    });

  expect(unappliedPayment(ended(true))).toBeUndefined();
  expect(unappliedPayment(ended(false))).toMatchObject({ paidAt: day(6) });
});
