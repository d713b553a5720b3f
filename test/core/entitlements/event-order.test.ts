import fc from "fast-check";
import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("an upgrade delivered twice and then a late downgrade ends locked", async () => {
  const { billing, stripe, buy, check, settle } = await startApp();
  const { subscription } = await buy("acme");
  const deliverAll = async (events) => {
    for (const event of events) await stripe.webhooks.deliver(event);
    await settle();
  };

  billing.changePlan(subscription.id, { price: "price_team" });
  const upgrade = stripe.webhooks.take();
  await deliverAll([...upgrade, ...upgrade]);
  expect((await check("acme", "sso")).allowed).toBe(true);

  billing.changePlan(subscription.id, { price: "price_pro" });
  await deliverAll(stripe.webhooks.take());
  await deliverAll(upgrade);

  expect(await check("acme", "sso")).toMatchObject({ allowed: false, plan: "pro", version: 3 });
});

test("a slow old read of Stripe never overwrites a newer one", async () => {
  const { api, billing, stripe, buy, check } = await startApp();
  const { subscription } = await buy("acme");

  const slow = stripe.faults.hold("/v1/subscriptions");
  const slowSync = api.post("/accounts/acme/sync");
  await slow.arrived;

  billing.cancel(subscription.id);
  await stripe.webhooks.flush();
  await expect.poll(async () => (await check("acme", "export")).allowed).toBe(false);

  slow.release();
  expect((await slowSync).body).toMatchObject({ plan: "free", status: "canceled" });
  expect((await check("acme", "export")).allowed).toBe(false);
});

const STEPS = {
  renew: (billing, id) => billing.renew(id),
  failRenewal: (billing, id) => billing.renew(id, { payment: "fails" }),
  pay: (billing, id) => billing.payOpenInvoices(id),
  upgrade: (billing, id) => billing.changePlan(id, { price: "price_team", quantity: 4 }),
  failUpgrade: (billing, id) =>
    billing.changePlan(id, { price: "price_team", quantity: 9, payment: "fails" }),
  downgrade: (billing, id) => billing.changePlan(id, { price: "price_pro", quantity: 1 }),
  scheduleCancel: (billing, id) => billing.scheduleCancel(id),
  undoCancel: (billing, id) => billing.undoCancel(id),
};

test("order and repetition of events never change the result", async () => {
  const { api, billing, stripe, deliver, settle } = await startApp();
  const life = fc.array(fc.constantFrom(...Object.keys(STEPS)), { minLength: 1, maxLength: 5 });
  let run = 0;

  /** Lives one life, calling `between` after each step, and returns the account at its end. */
  async function live(account, steps, between, atEnd) {
    const { subscription } = billing.checkout({ price: "price_pro", clientReferenceId: account });
    for (const step of steps) {
      await between();
      if (subscription.status !== "canceled") STEPS[step](billing, subscription.id);
    }
    await atEnd();
    const { plan, source, status, until, features } = (await api.get(`/accounts/${account}`)).body;
    return { plan, source, status, until, features };
  }

  await fc.assert(
    fc.asyncProperty(life, async (steps) => {
      run += 1;
      const inOrder = await live(`orderly_${run}`, steps, deliver, deliver);

      const deliverTheOldest = async () => {
        await stripe.webhooks.deliver(stripe.webhooks.pending()[0]);
        await settle();
      };
      const shuffled = await live(`shuffled_${run}`, steps, deliverTheOldest, () =>
        deliver({ reorder: true, repeat: 0.5, concurrency: 4 }),
      );

      expect(inOrder.plan).toBeDefined();
      expect(shuffled).toEqual(inOrder);
    }),
    { seed: 7, numRuns: 12 },
  );
});
