import { expect, test } from "vitest";
import { signedIn } from "#test/support/console.ts";
import { startWithSupport } from "./set-up.ts";

test("a failed sync shows the answer as stale until Stripe can be read again", async () => {
  const { buy, stripe, act, pageText } = await startWithSupport();
  await buy("acme");

  stripe.faults.fail("unauthorized");
  expect((await act("acme", "sync")).status).toBe(503);
  expect(await pageText("/accounts/acme")).toMatch(/Pays for Pro.*This may be out of date/s);

  stripe.faults.clear();
  expect((await act("acme", "sync")).body.message).toContain(
    "Our record was already right. By our record they have Pro.",
  );
  expect(await pageText("/accounts/acme")).not.toContain("out of date");
});

test("linking a stray payer unlocks the account, which takes over its page and notes", async () => {
  const { api, billing, deliver, check, act, support, overview } = await startWithSupport();
  await api.put("/accounts/acme", { name: "Acme" });
  const { customer } = billing.checkout({ price: "price_pro", email: "finance@example.com" });
  await deliver();
  await support.submit(`/accounts/${customer.id}`, "addNote", { body: "Probably Acme" });

  const pasted = `https://dashboard.stripe.com/test/customers/${customer.id}`;
  expect((await act("acme", "link", { customer: pasted })).status).toBe(200);

  expect(await check("acme", "export")).toMatchObject({ allowed: true });
  expect((await api.get("/accounts?q=finance")).body.data).toMatchObject([{ id: "acme" }]);
  expect((await support.get(`/accounts/${customer.id}/billing`)).location).toBe(
    "/accounts/acme/billing",
  );
  expect((await overview("acme")).notes).toMatchObject([{ body: "Probably Acme" }]);
});

test("the preview of a link names who gains and who loses, and changes nothing", async () => {
  const { api, buy, check, act } = await startWithSupport();
  await api.put("/accounts/acme", {});
  const { customer } = await buy("other");

  const { value } = (await act("acme", "previewLink", { customer: customer.id })).body;

  expect(value.accounts.map(({ id, differences: [first] }) => [id, first.direction])).toEqual([
    ["acme", "gained"],
    ["other", "lost"],
  ]);
  expect(await check("other", "export")).toMatchObject({ allowed: true });
});

test("a customer that Stripe lacks is not linked, and a viewer links none", async () => {
  const app = await startWithSupport();
  await app.api.put("/accounts/acme", {});
  const fields = { customer: "cus_mistyped" };

  expect((await app.act("acme", "link", fields)).body.error.message).toBe(
    "Stripe has no customer cus_mistyped in test mode.",
  );
  expect((await app.act("acme", "link", fields, await signedIn(app, "viewer"))).status).toBe(403);
  expect((await app.api.get("/accounts/acme")).body.customers).toEqual([]);
});

test("the address of an unknown account offers a search for it", async () => {
  const { support } = await startWithSupport();

  expect(await support.get("/accounts/acmee")).toMatchObject({
    status: 404,
    text: expect.stringContaining('href="/search?q=acmee"'),
  });
});
