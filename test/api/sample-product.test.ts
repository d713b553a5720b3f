import { expect, test } from "vitest";
import { SAMPLE_CATALOGUE } from "#scripts/demo/population/catalogue.ts";
import { startWithSampleProduct } from "./sample-product.ts";

const post = ({ url }, path, fields = {}) =>
  fetch(`${url}/users/acme${path}`, {
    method: "POST",
    headers: { Origin: url },
    body: new URLSearchParams(fields),
    redirect: "manual",
  });

const createMany = (product, count) =>
  Promise.all(
    Array.from({ length: count }, (_, n) => post(product, "/projects", { name: `P${n}` })),
  );

test("50 parallel creates against a limit of 3 make exactly 3", async () => {
  const { product, sql } = await startWithSampleProduct();

  const statuses = (await createMany(product, 50)).map(({ status }) => status).sort();

  expect(statuses).toEqual([...Array(3).fill(303), ...Array(47).fill(402)]);
  expect(await sql`select from projects`).toHaveLength(3);
});

test("a trial has its plan's limit, and after it only the newest projects are shown", async () => {
  const { billing, buy, deliver, product, sql } = await startWithSampleProduct();
  const { subscription } = await buy("acme", "price_pro", { trialDays: 14 });
  await createMany(product, 25);
  expect(await sql`select from projects`).toHaveLength(20);

  billing.cancel(subscription.id);
  await deliver();

  const page = await (await fetch(`${product.url}/users/acme`)).text();
  expect(page.match(/aria-label="Delete /g)).toHaveLength(3);
  expect(page).toContain("17 more");
});

test("the export route and the background job both follow the plan", async () => {
  const { buy, product, sql } = await startWithSampleProduct();
  const download = () => fetch(`${product.url}/users/acme/export.csv`);
  const jobs = async () =>
    (await sql`select status from export_jobs order by id`).map((job) => job.status);
  await post(product, "/projects", { name: "=Apollo" });

  expect((await download()).status).toBe(402);
  await post(product, "/export-jobs");
  await expect.poll(jobs).toEqual(["skipped"]);

  await buy("acme");
  expect(await (await download()).text()).toBe("id,name\n1,'=Apollo\n");
  await post(product, "/export-jobs");
  await expect.poll(jobs).toEqual(["skipped", "done"]);
});

test("signed Stripe events keep the product's row, and unsigned ones do not", async () => {
  const { billing, buy, deliver, product, sql, stripe } = await startWithSampleProduct();
  stripe.webhooks.addEndpoint({ url: product.webhookUrl });
  const row = async () => (await sql`select * from users`)[0];

  const { subscription } = await buy("acme", "price_pro", {
    subscriptionMetadata: { account_id: "acme" },
  });
  expect(await row()).toMatchObject({
    plan: "pro",
    subscription_status: "active",
    stripe_subscription_id: subscription.id,
    period_end: new Date(subscription.items.data[0].current_period_end * 1000),
  });

  const unsigned = await fetch(product.webhookUrl, { method: "POST", body: "{}" });
  expect(unsigned.status).toBe(400);

  billing.cancel(subscription.id);
  await deliver();
  expect(await row()).toMatchObject({ plan: "free", subscription_status: "canceled" });
});

test("a lifetime buyer is unlocked once the debit clears, outlasts a subscription, and is locked by a refund", async () => {
  const { billing, buy, deliver, product, sql, stripe } = await startWithSampleProduct();
  stripe.webhooks.addEndpoint({ url: product.webhookUrl });
  const planAfter = async (act) => {
    await act();
    await deliver();
    return (await sql`select plan from users`)[0].plan;
  };

  const { session, charge } = billing.buyOnce({
    price: billing.addPrice({ oneTime: true }).id,
    payment: "processing",
    clientReferenceId: "acme",
    sessionMetadata: { plan: "pro" },
    paymentMetadata: { plan: "pro", account_id: "acme" },
  });
  expect(await planAfter(() => {})).toBe("free");
  expect(await planAfter(() => billing.clearDebit(session.id))).toBe("pro");

  const { subscription } = await buy("acme", "price_team", {
    subscriptionMetadata: { account_id: "acme" },
  });
  expect(await planAfter(() => billing.cancel(subscription.id))).toBe("pro");
  expect(await planAfter(() => billing.refund(charge.id))).toBe("free");
});

test("replaying a missed event to the product mends its row", async () => {
  const { buy, databaseUrl, product, startAnother, stripe } = await startWithSampleProduct();
  await buy("acme", "price_pro", { subscriptionMetadata: { account_id: "acme" } });
  const { api } = await startAnother({
    catalog: SAMPLE_CATALOGUE,
    env: {
      PRODUCT_DATABASE_URL: databaseUrl,
      PRODUCT_WEBHOOK_URL: product.webhookUrl,
      PRODUCT_WEBHOOK_SECRET: stripe.webhookSecret,
    },
  });
  const [event] = (await api.get("/events?type=customer.subscription.updated")).body.data;
  const replay = async (dryRun) =>
    (await api.post(`/events/${event.id}/replay`, { target: "product", dryRun })).body.row.state;

  expect([await replay(true), await replay(false)]).toEqual(["wrong", "right"]);
});
