import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

async function scan(app) {
  const { id } = (await app.api.post("/drift/scans")).body;
  await app.settle();
  return (await app.api.get(`/drift/scans/${id}`)).body;
}

test.each([
  ["forbidden", /invoice_payments|disputes/],
  ["forbidden", /charges|events|checkout|refunds|disputes/],
  ["not_found", /charges|events|checkout|refunds|disputes|invoice_payments/],
])("an answer of %s to %s fails no event, sync or scan", async (fault, match) => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.stripe.faults.fail(fault, { match });

  app.billing.refund(subscription.id, { amount: 100 });
  app.billing.dispute(subscription.id);
  await app.deliver();

  expect((await app.api.get("/events?status=failed")).body.data).toEqual([]);
  expect((await app.api.post("/accounts/acme/sync")).body).toMatchObject({ plan: "pro" });
  expect(await scan(app)).toMatchObject({ status: "complete" });
});
