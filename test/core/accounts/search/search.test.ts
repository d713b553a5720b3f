import { afterAll, describe, expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

const cleanUps = [];

const ACCOUNTS = {
  acme: { name: "Acme", email: "jo@acme.example.com" },
  "acme-labs": { name: "Acme Labs", email: "mojo@acme.example.com" },
  percent: { name: "100% Sample" },
  underscore: { name: "snake_case Sample" },
  lookalike: { name: "snakeXcase 1000 Sample" },
  "no-42": { name: "Initech" },
  "no-421": { name: "Initrode" },
  "a/b?c#d e": { name: "Awkward" },
};

const app = await startApp({ onEnd: (cleanUp) => cleanUps.unshift(cleanUp) });
for (const [id, fields] of Object.entries(ACCOUNTS)) {
  await app.api.put(`/accounts/${encodeURIComponent(id)}`, fields);
  app.clock.advance(1000);
}
const zoe = await app.buy("zoe", "price_pro", {
  name: "Zoë Müller",
  email: "Zoe+bills@example.com",
});
const { id: price } = app.billing.addPrice({ oneTime: true, amount: 500 });
const pack = app.billing.buyOnce({
  price,
  metadata: { account_id: "packer" },
  createInvoice: true,
});
const gift = app.billing.buyOnce({
  price,
  guest: true,
  email: "Gus@example.org",
  clientReferenceId: "walk-in",
});
await app.deliver();
const support = await signedIn(app, "support");

afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const ask = async (params) => (await app.api.get(`/accounts?${new URLSearchParams(params)}`)).body;
const found = async (q) => (await ask({ q })).data.map(({ id }) => id);
const opened = async (q) => (await support.get(`/search?${new URLSearchParams({ q })}`)).location;

describe("what a customer sent", () => {
  test.each([
    "zoe muller",
    "MÜLLER  Zoë",
    "\u00A0 zoe+BILLS@example.com\u200B\n",
    '"Müller, Z." <zoe+bills@example.com>',
    "mailto:zoe%2Bbills@example.com?subject=Locked",
    "(zoe+bills@example.com).",
  ])("%j finds their account", async (text) => {
    expect((await ask({ q: text })).data).toMatchObject([
      { id: "zoe", name: "Zoë Müller", plan: "pro", source: "plan" },
    ]);
  });

  test("any Stripe id or invoice number finds it, in any case", async () => {
    const { customer, subscription, invoice, session } = zoe;
    const [event] = await app.inspector.postgres`select id from inspector.events`;

    for (const id of [
      customer.id,
      subscription.id,
      invoice.id,
      invoice.number,
      session.id,
      event.id,
    ]) {
      for (const text of [id, id.toUpperCase(), id.toLowerCase()]) {
        expect(await found(text), text).toEqual(["zoe"]);
      }
    }
  });

  test("a purchase is found by its numbers and ids, however they were pasted", async () => {
    const { session, invoice, charge } = pack;
    const receipt = charge.receipt_number;

    for (const text of [
      ...[session.id, invoice.id, charge.id, charge.payment_intent],
      ...[invoice.number, `Invoice number ${invoice.number}`],
      ...[receipt, `#${receipt}`, `Receipt #${receipt}`, `Your Acme receipt [#${receipt}]`],
    ]) {
      expect(await found(text), text).toEqual(["packer"]);
    }
  });

  test("a guest is found by their address, receipt, session or payment", async () => {
    const { session, charge } = gift;

    for (const text of ["gus@example.org", `#${charge.receipt_number}`, session.id, charge.id]) {
      expect(await found(text), text).toEqual(["walk-in"]);
    }
  });

  test("a link to Stripe's Dashboard finds it", async () => {
    const link = `https://dashboard.stripe.com/acct_1/test/invoices/${zoe.invoice.id}?tab=events`;
    expect(await found(link)).toEqual(["zoe"]);
  });

  test.each(["Intech", "Initceh", "Inittech", "Inatech"])(
    "the typo %s is forgiven",
    async (text) => {
      expect(await found(text)).toEqual(["no-42"]);
    },
  );

  test("a typo is forgiven in a short word and in an address", async () => {
    expect(await found("amce")).toEqual(["acme", "acme-labs"]);
    expect(await found("zoe+bills@exampel.com")).toEqual(["zoe"]);
  });

  test("a typo is not guessed at when something matches, nor in a number", async () => {
    expect(await found("Initech")).toEqual(["no-42"]);
    expect(await found("no-143")).toEqual([]);
  });

  test("wildcards and quotes are plain text", async () => {
    expect(await found("%")).toEqual(["percent"]);
    expect(await found("snake_case")).toEqual(["underscore"]);
    for (const text of ["\\", "'", "a\0b", "\u0301"]) expect(await found(text)).toEqual([]);
  });
});

test("exact matches come before newer partial ones, on every page", async () => {
  const first = await ask({ q: "jo@acme.example.com", limit: 1 });
  const second = await ask({ q: "jo@acme.example.com", limit: 1, cursor: first.next });

  expect(first.data).toMatchObject([{ id: "acme" }]);
  expect(second).toMatchObject({ data: [{ id: "acme-labs" }], next: null });
});

test("without a query, the API lists every account, newest first", async () => {
  const { data } = await ask({});
  expect(data.map(({ id }) => id)).toEqual([
    "zoe",
    "walk-in",
    "packer",
    ...Object.keys(ACCOUNTS).reverse(),
  ]);
});

test("the product's own key may not list customers", async () => {
  expect((await app.as("app").get("/accounts?q=acme")).status).toBe(403);
});

describe("a helpdesk's link", () => {
  test("opens the one match, or the account that an address or id names exactly", async () => {
    expect(await opened("müller")).toBe("/accounts/zoe");
    expect(await opened("jo@acme.example.com")).toBe("/accounts/acme");
    expect(await opened("NO-42")).toBe("/accounts/no-42");
  });

  test("opens an account whose id is awkward in an address", async () => {
    const { status, text } = await support.get(await opened("awkward"));
    expect(status).toBe(200);
    expect(text).toContain("Awkward");
  });

  test("asks when a word could mean several accounts, or is only a guess", async () => {
    expect(await opened("acme")).toBeNull();
    expect(await opened("Intech")).toBeNull();
  });
});

test("suggestions link to the account and name its plan", async () => {
  expect((await support.get("/search/suggestions?q=zo%C3%AB")).body.results).toMatchObject([
    { href: "/accounts/zoe", title: "Zoë Müller", badge: "Pro" },
  ]);
});
