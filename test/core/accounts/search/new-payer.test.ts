import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

test("a first payer whose webhooks failed is not simply unknown", async () => {
  const app = await startApp();
  const support = await signedIn(app, "support");
  app.stripe.faults.fail("server_error");
  app.billing.checkout({
    price: "price_pro",
    email: "New.Payer@example.com",
    metadata: { account_id: "newcomer" },
  });
  await app.deliver();
  const search = async (text) => (await support.load(`/search?q=${text}`)).body.matches;

  for (const text of ["new.payer@example.com", "newcomer"]) {
    const { waitingEvent } = await search(text);
    expect((await app.api.get(`/events/${waitingEvent}`)).body.status, text).toBe("failed");
  }
  expect((await search("stranger@example.com")).waitingEvent).toBe(null);
  expect((await support.get("/search?q=newcomer")).text).toContain("See what is holding it up");
});
