import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { createClock } from "#test/support/clock.ts";
import { startWithSupport } from "./set-up.ts";

const start = () => startWithSupport({ clock: createClock(new Date("2040-03-01T09:00:00Z")) });

const grant = ({ api, clock }, effect) =>
  api.post("/overrides", { account: "acme", reason: "Demo", expiresAt: clock.in(HOUR), ...effect });

test("the opening sentence follows a payer through grace to the default plan", async () => {
  const { buy, billing, deliver, clock, pageText } = await start();
  const { subscription } = await buy("acme");
  expect(await pageText("/accounts/acme")).toContain("Pays for Pro, which renews on 1 Apr 2040");

  billing.renew(subscription.id, { payment: "fails" });
  await deliver();
  expect(await pageText("/accounts/acme")).toContain(
    "Keeps Pro in grace after a failed payment until 4 Mar 2040, 09:00, then moves to Free unless they pay.",
  );

  clock.advance(3 * DAY);
  expect(await pageText("/accounts/acme")).toContain(
    "Has Free, the default plan: their last payment failed.",
  );
});

test("the opening sentence says what follows a cancellation and a block", async () => {
  const app = await start();
  const { subscription } = await app.buy("acme");
  app.billing.scheduleCancel(subscription.id);
  await app.deliver();
  expect(await app.pageText("/accounts/acme")).toContain(
    "Pays for Pro until 1 Apr 2040, 09:00, then moves to Free.",
  );

  await grant(app, { block: "all" });
  expect(await app.pageText("/accounts/acme")).toContain(
    "Is blocked from everything by staff until 1 Mar 2040, 10:00, then has Pro, which they pay for.",
  );
});

test("one timeline tells of payments, staff, notes and an expiry that no job saw", async () => {
  const app = await start();
  await app.buy("acme");
  app.clock.advance(HOUR);
  await grant(app, { feature: "sso" });
  app.clock.advance(2 * HOUR);
  await app.support.submit("/accounts/acme", "addNote", { body: "Asked for more time" });

  const { timeline } = await app.overview("acme");
  expect(timeline.slice(0, 4)).toMatchObject([
    { title: "Note from support@example.com", detail: "Asked for more time" },
    {
      title: "An override expired",
      detail: "Lost Single sign-on.",
      at: "2040-03-01T11:00:00.000Z",
    },
    { title: "Access changed", detail: expect.stringContaining("Gained Single sign-on.") },
    { title: "Override granted", detail: "Single sign-on, by key:admin: Demo" },
  ]);
  expect(timeline.filter(({ title }) => title === "Invoice paid")).toMatchObject([
    { detail: expect.stringContaining("$20.00") },
  ]);
});

test("the timeline tells apart two changes to a subscription in one minute", async () => {
  const { buy, billing, deliver, pageText } = await start();
  const { subscription } = await buy("acme");
  billing.changePlan(subscription.id, { price: "price_team", quantity: 3 });
  billing.scheduleCancel(subscription.id);
  await deliver();

  const text = await pageText("/accounts/acme");
  expect(text).toContain("Moved from Pro to 3 × Team.");
  expect(text).toContain("Set to end on 1 Apr 2040.");
});

test("the timeline does not give a plan's end as that of an override", async () => {
  const app = await start();
  await app.buy("acme", "price_pro", { trialDays: 14 });
  await grant(app, { feature: "sso" });

  const [change] = (await app.overview("acme")).timeline;
  expect(change).toMatchObject({ title: "Access changed", until: null });
});

test("the bar of time ends a revoked override when it was revoked", async () => {
  const app = await start();
  await app.buy("acme");
  const { body } = await grant(app, { plan: "team" });
  app.clock.advance(HOUR / 2);
  await app.api.delete(`/overrides/${body.id}`, { reason: "Done" });

  const from = "2040-03-01T09:00:00.000Z";
  expect((await app.overview("acme")).lanes).toMatchObject([
    { label: "Paid", spans: [{ label: "Pro", from, to: "2040-04-01T09:00:00.000Z" }] },
    { label: "Override", spans: [{ label: "Team", from, to: "2040-03-01T09:30:00.000Z" }] },
  ]);
});

test("a past time shows what they had then, marked as the past, with nothing later", async () => {
  const { buy, billing, deliver, clock, pageText } = await start();
  const { subscription } = await buy("acme");
  clock.advance(2 * HOUR);
  billing.cancel(subscription.id);
  await deliver();

  const then = await pageText("/accounts/acme?at=2040-03-01T10:00:00Z");
  expect(then).toContain("You are looking at the past");
  expect(then).toContain("Pays for Pro.");
  expect(then).not.toMatch(/Subscription ended|Sync from Stripe/);
  expect(await pageText("/accounts/acme?at=2039-01-01T00:00:00Z")).toContain("no record");
});

test("history pages through every version once, each with its before and after", async () => {
  const { buy, billing, deliver, support } = await start();
  const { subscription } = await buy("acme", "price_team");
  for (let quantity = 2; quantity <= 27; quantity++) {
    billing.changePlan(subscription.id, { price: "price_team", quantity });
    await deliver();
  }

  const first = (await support.load("/accounts/acme/history")).body;
  const second = (await support.load(`/accounts/acme/history?version=${first.older}`)).body;
  const changes = [...first.changes, ...second.changes];

  expect(changes.map(({ version }) => version)).toEqual(changes.map((_, n) => changes.length - n));
  expect(changes[0]).toMatchObject({
    cause: { kind: "webhook" },
    differences: [{ name: "Seats", before: "26", after: "27" }],
  });
  expect(second.older).toBeNull();
});

test("the timeline tells once of a payment that Stripe told of in several events", async () => {
  const { buy, overview, inspector } = await start();
  await buy("acme");
  await inspector.postgres`
    update inspector.events set type = 'invoice.payment_succeeded', status = 'processed',
      object_id = (select object_id from inspector.events where type = 'invoice.paid')`;

  const { timeline } = await overview("acme");
  expect(timeline.filter(({ kind }) => kind === "stripe")).toHaveLength(1);
});

test("links to the Dashboard name the Stripe account, once an invoice has told which it is", async () => {
  const { buy, support, inspector } = await start();
  const { invoice } = await buy("acme");
  await inspector.postgres`
    update inspector.customers set facts = replace(facts::text,
      ${invoice.hosted_invoice_url}, 'https://invoice.stripe.com/i/acct_1Sample/test_abc')::jsonb`;

  expect((await support.get("/accounts/acme/billing")).text).toContain(
    `https://dashboard.stripe.com/acct_1Sample/test/invoices/${invoice.id}`,
  );
});

test("billing links ids to Stripe's Dashboard in the installation's mode", async () => {
  const { buy, support, pageText } = await start();
  const { invoice } = await buy("acme");

  expect((await support.get("/accounts/acme/billing")).text).toContain(
    `https://dashboard.stripe.com/test/invoices/${invoice.id}`,
  );
  expect(await pageText("/accounts/acme/billing")).toContain("The customer&#x27;s metadata");
  expect((await support.get("/accounts/nobody/billing")).status).toBe(404);
});
