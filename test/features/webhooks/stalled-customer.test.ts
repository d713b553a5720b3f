import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("a customer whose reads stall leaves workers free for the others", async () => {
  const { billing, stripe, check, inspector } = await startApp({
    env: { WEBHOOK_CONCURRENCY: "8" },
  });
  const { id } = billing.createCustomer();
  stripe.faults.fail("trickle", { match: `customer=${id}` });
  const untaken = () =>
    inspector.postgres`select from inspector_jobs.jobs where key = ${`process_events:${id}`} and locked_at is null`;

  for (let edit = 0; edit < 10; edit += 1) {
    billing.updateCustomer(id, { name: `Edit ${edit}` });
    await stripe.webhooks.flush();
    await expect.poll(async () => (await untaken()).length).toBe(0);
  }
  billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } });
  await stripe.webhooks.flush();

  await expect.poll(async () => (await check("acme", "export")).allowed).toBe(true);
  expect(stripe.reads.count(`customer=${id}`)).toBeLessThanOrEqual(6);
});
