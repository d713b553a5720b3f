import { afterAll, describe, expect, test } from "vitest";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";
import { WITH_MEMBERS } from "./members.ts";

const cleanUps = [];
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const app = await startWithProduct({ ...WITH_MEMBERS, onEnd: (one) => cleanUps.unshift(one) });
const { product } = app;
const join = (org, email, name = null, role = null) =>
  product.sql`insert into people values (${org}, ${email}, ${name}, ${role})`;

const acme = await app.subscribe("acme", { email: "owner@acme.example" }, "price_pro", {
  email: "finance+saas@acme-holding.example",
  last4: "1881",
});
await app.subscribe("solo", { email: "solo@gmail.com" }, "price_pro", { last4: "3220" });
await product.put("globex", { email: "mojo@globex.example" });
await join("acme", " Ann@Acme.example ", "Ann Lee", "admin");
await join("acme", "ann@acme.example", "Ann Lee", "billing");
await join("acme", "bo@gmail.com");
await join("acme", null, "Invited");
await join("deleted", "orphan@orphans.example");
for (const org of ["acme", "globex"]) await join(org, "consultant@agency.example");
for (let index = 0; index < 11; index += 1) {
  await product.put(`student-${index}`, { email: `s${index}@university.example` });
}
await app.compare();
const support = await signedIn(app, "support");

const ask = async (q) => (await app.api.get(`/accounts?${new URLSearchParams({ q })}`)).body.data;
const found = async (q) => (await ask(q)).map(({ id, match }) => `${id} ${match.kind}`);
const opened = async (q) => (await support.get(`/search?${new URLSearchParams({ q })}`)).location;

async function receiptOf({ customer }) {
  const response = await fetch(`${app.stripe.url}/v1/charges?customer=${customer.id}`, {
    headers: { authorization: `Bearer ${app.stripe.secretKey}` },
  });
  return (await response.json()).data.at(-1).receipt_number;
}

describe("what a ticket holds", () => {
  test.each([
    ["ANN@acme.example", ["acme member"], "/accounts/acme"],
    ["I sign in as ann@acme.example, thanks", ["acme member"], "/accounts/acme"],
    ["ann lee", ["acme member"], "/accounts/acme"],
    ["consultant@agency.example", ["acme member", "globex member"], null],
    ["ann+test@acme.example", ["acme plus_address"], "/accounts/acme"],
    ["solo+x@gmail.com", ["solo plus_address"], "/accounts/solo"],
    ["finance@acme-holding.example", ["acme plus_address"], "/accounts/acme"],
    ["agency.example", ["acme domain", "globex domain"], null],
    ["1881", ["acme card"], null],
    ["Visa ending in 3220", ["solo card"], null],
    [`Facture n° ${acme.invoice.number}`, ["acme invoice"], "/accounts/acme"],
    [`Invoice-${acme.invoice.number}.pdf`, ["acme invoice"], "/accounts/acme"],
    [`Customer ${acme.customer.id} is locked`, ["acme stripe_id"], "/accounts/acme"],
    ["Pat <pat@gmail.com> wrote: I sign in as bo@gmail.com", ["acme member"], "/accounts/acme"],
    ["I am ann@acme.example, with the card ending in 3220", ["acme member"], "/accounts/acme"],
    ["I am pat@gmail.com, with the card ending in 3220", ["solo card"], null],
    ["https://www.globex.example/about", ["globex domain"], "/accounts/globex"],
    ["newhire@acme.example", ["acme colleague"], null],
    ["auditor@acme-holding.example", ["acme colleague"], null],
    ["jo@globex.example", ["globex text"], null],
    ["stranger@gmail.com", [], null],
    ["freshman@university.example", [], null],
    ["orphan@orphans.example", [], null],
  ])("%j finds %j", async (text, matches, location) => {
    expect(await found(text)).toEqual(matches);
    expect(await opened(text)).toBe(location);
  });

  test("a whole ticket is searched for what it holds", async () => {
    const ticket = `Hello,\n${"We still cannot export anything. ".repeat(60)}\nAnn (ann@acme.example)`;
    expect(await opened(ticket)).toBe("/accounts/acme");
  });

  test("a link that leaves a plus-address unencoded does not open a stranger's account", async () => {
    expect((await support.get("/search?q=solo+bo@gmail.com")).location).toBe(null);
  });

  test("a subscriber's receipt number is found without asking Stripe", async () => {
    const receipt = await receiptOf(acme);
    const { body } = await support.get(`/search/suggestions?q=%23${receipt}`);
    expect(body.results).toMatchObject([{ detail: `Has receipt ${receipt}` }]);
  });

  test("a colleague is labelled as a guess, in the API, the palette and the page", async () => {
    const reason = "Someone else at acme.example is on this account";
    const q = "newhire@acme.example";

    expect(await ask(q)).toMatchObject([{ match: { reason, isGuess: true } }]);
    expect((await support.get(`/search/suggestions?q=${q}`)).body.results).toMatchObject([
      { detail: `Guess · ${reason}` },
    ]);
    expect((await support.get(`/search?q=${q}`)).text).toContain("These are guesses");
  });
});

describe("somebody of whom we have not heard", () => {
  test("is found in the product as a new member or a new account", async () => {
    await product.put("fresh", { email: "Founder@fresh.example" });
    await join("globex", "Hank@hank.example");

    expect(await found("founder@fresh.example")).toEqual(["fresh email"]);
    expect(await found("hank@hank.example")).toEqual(["globex member"]);
  });

  test("is found in Stripe a minute after paying, and has the plan", async () => {
    const pay = (email, metadata) =>
      app.billing.withoutEvents(() =>
        app.billing.checkout({ price: "price_pro", email, metadata }),
      );
    pay("quick@payer.example", { account_id: "quick" });
    const unlinked = pay("nobody@payer.example");
    const byId = pay("other@payer.example", { account_id: "by-id" });

    expect(await ask("Quick@Payer.example")).toMatchObject([{ id: "quick", plan: "pro" }]);
    expect(await opened("nobody@payer.example")).toBe(`/accounts/${unlinked.customer.id}`);
    expect(await found(byId.customer.id)).toEqual(["by-id stripe_id"]);
  });

  test("is found in Stripe by their invoice, receipt or card", async () => {
    const buy = (account_id, last4) =>
      app.billing.withoutEvents(() =>
        app.billing.checkout({ price: "price_pro", metadata: { account_id }, last4 }),
      );
    const [first, second] = [buy("by-invoice"), buy("by-receipt"), buy("by-card", "7007")];

    expect(await found(`#${first.invoice.number}`)).toEqual(["by-invoice invoice"]);
    expect(await found(await receiptOf(second))).toEqual(["by-receipt receipt"]);
    const third = buy("by-sentence");
    expect(await found(`From pat@gmail.com about ${third.invoice.number}`)).toEqual([
      "by-sentence invoice",
    ]);
    expect(await found("7007")).toEqual(["by-card card"]);
  });
});

test("a scan drops the members who have left, and a broken query drops none", async () => {
  const listed = async () => [
    ...(await app.inspector.postgres`
      select email, role from inspector.members where account_id in ('acme', 'globex') order by 1`.values()),
  ];
  await product.sql`delete from people where org = 'globex' or email like 'bo@%'`;
  await app.compare();
  const left = [
    ["ann@acme.example", "admin, billing"],
    ["consultant@agency.example", null],
  ];
  expect(await listed()).toEqual(left);

  await product.sql`alter table people rename to humans`;
  const { body: scan } = await app.api.post("/drift/scans");
  await app.settle();
  const { problems } = (await app.api.get(`/drift/scans/${scan.id}`)).body;
  await product.sql`alter table humans rename to people`;

  expect(problems.join()).toContain("`product.members` could not be read");
  expect(await listed()).toEqual(left);
});

test("an erased account's members and card are gone, though the product and Stripe have them", async () => {
  await app.api.post("/accounts/acme/erase", { confirm: "acme" });
  await app.compare();

  expect(await app.inspector.postgres`select from inspector.members`).toHaveLength(0);
  for (const text of [
    "ann@acme.example",
    "owner@acme.example",
    "finance+saas@acme-holding.example",
    "card 1881",
  ]) {
    expect(await found(text), text).toEqual([]);
  }
});
