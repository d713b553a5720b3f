import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { dayOf } from "#app/core/stripe/allowance.ts";
import { admitDowngrades } from "#app/features/drift/repair/breaker.server.ts";
import { reconcileFindings } from "#app/features/findings/lifecycle.server.ts";
import { sendTestAlert } from "#app/features/notifications/alerts/channels.server.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { stripeReads } from "#db/schema/billing.ts";
import { heldDowngrades } from "#db/schema/product.ts";
import { startApp } from "#test/support/app.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";

async function start(options = {}) {
  const [slack, hook] = [await startReceiver(), await startReceiver()];
  const app = await startApp({
    ...options,
    env: {
      SLACK_WEBHOOK_URL: slack.url,
      ALERT_WEBHOOK_URL: hook.url,
      ALERT_WEBHOOK_SECRET: SIGNING_SECRET,
      ...options.env,
    },
  });

  /** Lets time pass, and returns the alerts that the next round sends. */
  async function alertsAfter(milliseconds) {
    // A locked payer's alert waits until it is known to be no part of an incident.
    await app.settle({ allowFailures: true });
    const known = hook.bodies.length;
    app.clock.advance(milliseconds);
    await app.runJob("announce_alerts");
    return hook.bodies.slice(known).map(({ data }) => data);
  }

  const look = (accountIds, locked) =>
    transact(app.inspector, (tx) =>
      reconcileFindings(tx, { accountIds, kinds: ["paid_but_locked"] }, locked.map(lockout)),
    );

  return {
    ...app,
    slack,
    hook,
    alertsAfter,
    lockOut: (...ids) => look(ids, ids),
    fix: (...ids) => look(ids, []),
  };
}

const lockout = (accountId) => ({
  accountId,
  kind: "paid_but_locked",
  subject: "",
  summary: "Pays for Pro, and the product gives Free.",
  values: {},
  revenue: {},
});

test("many locked payers make one signed alert, which is not repeated", async () => {
  const app = await start();
  await app.lockOut(...Array.from({ length: 14 }, (_, index) => `account-${index}`));

  const [alert, ...others] = await app.alertsAfter(0);
  expect(alert).toMatchObject({ title: "14 payers are locked out", count: 14, mode: "test" });
  expect(alert.items).toHaveLength(10);
  expect([...others, ...(await app.alertsAfter(DAY))]).toEqual([]);

  const [{ raw, headers }] = app.hook.requests;
  expect(new Webhook(SIGNING_SECRET).verify(raw, headers).type).toBe("alert.payer_locked_out");
  expect(app.slack.requests[0].raw).toContain("And 4 more.");
});

test("an invoice that is paid after dunning cancelled its subscription is told once", async () => {
  const app = await start();
  const { subscription } = app.billing.checkout({
    price: "price_pro",
    metadata: { account_id: "acme" },
  });
  app.clock.advance(31 * DAY);
  const invoice = app.billing.renew(subscription.id, { payment: "fails" });
  app.billing.cancel(subscription.id, { reason: "payment_failed" });
  await app.deliver();
  expect(await app.alertsAfter(12 * HOUR)).toEqual([]);

  app.billing.attempt(invoice.id);
  await app.deliver();
  expect(await app.alertsAfter(0)).toMatchObject([
    {
      kind: "payment_not_applied",
      title: "1 payment has not restored a subscription",
      items: [{ account: "acme", detail: expect.stringContaining("start a new subscription") }],
    },
  ]);
  expect(await app.alertsAfter(HOUR)).toEqual([]);
});

test("what follows an alert waits ten minutes, and is dropped if it is mended by then", async () => {
  const app = await start();
  await app.lockOut("acme");
  await app.alertsAfter(0);

  await app.lockOut("globex", "initech");
  expect(await app.alertsAfter(MINUTE)).toEqual([]);
  await app.fix("initech");

  expect(await app.alertsAfter(9 * MINUTE)).toMatchObject([{ items: [{ account: "globex" }] }]);
});

test("a lockout that flickers is told once, and one that returns later is told again", async () => {
  const app = await start();
  await app.lockOut("acme");
  await app.alertsAfter(0);

  await app.fix("acme");
  await app.lockOut("acme");
  expect(await app.alertsAfter(20 * MINUTE)).toEqual([]);

  await app.fix("acme");
  await app.alertsAfter(HOUR);
  await app.lockOut("acme");
  expect(await app.alertsAfter(0)).toHaveLength(1);
});

test("replicas that look at the same moment send one alert", async () => {
  const app = await start();
  const other = await app.startAnother();
  await app.lockOut("acme");

  await Promise.all([app, other, app, other].map((one) => one.runJob("announce_alerts")));

  expect([app.slack.bodies.length, app.hook.bodies.length]).toEqual([1, 1]);
});

test("an alert that Slack refuses is retried there alone", async () => {
  const app = await start();
  app.slack.status = 500;
  await app.lockOut("acme");
  await app.alertsAfter(0);

  app.slack.status = 200;
  app.clock.advance(MINUTE);
  await app.runDelayedJobs();

  expect([app.slack.bodies.length, app.hook.bodies.length]).toEqual([2, 1]);
});

test("a customer's name stays text in Slack", async () => {
  const app = await start();
  const name = "<!channel> *Acme* & <https://example.com|Pay here>\n@everyone :tada:";
  await app.api.put("/accounts/acme", { name });
  await app.lockOut("acme");
  await app.alertsAfter(0);

  const [{ raw }] = app.slack.requests;
  const [{ text, blocks }] = app.slack.bodies;
  expect(raw).not.toMatch(/[<>]|mrkdwn/);
  expect(text).toBe("1 payer is locked out (test mode)");
  expect(blocks[1].text).toEqual({
    type: "plain_text",
    emoji: false,
    text: "&lt;!channel&gt; *Acme* &amp; &lt;https://example.com|Pay here&gt; @everyone :tada:\nPays for Pro, and the product gives Free.",
  });
  expect(app.hook.bodies[0].data.items[0].name).toBe(name);
});

test("events that keep failing are told by cause, and a first failure is not", async () => {
  const app = await start();
  app.stripe.faults.fail("unauthorized");
  await app.buy("acme");
  expect(await app.alertsAfter(0)).toEqual([]);

  for (const _retry of [1, 2]) {
    app.clock.advance(5 * MINUTE);
    await app.runDelayedJobs();
  }

  const detail = expect.stringMatching(/refused the API key.*will not mend/);
  expect(await app.alertsAfter(0)).toMatchObject([{ kind: "events_failing", items: [{ detail }] }]);
  expect(await app.alertsAfter(HOUR)).toEqual([]);
});

test("silence is told only when Stripe has events that it did not deliver", async () => {
  const app = await start();
  await app.runJob("catch_up");
  await app.buy("acme");
  expect(await app.alertsAfter(HOUR)).toEqual([]);

  app.billing.checkout({ price: "price_pro", metadata: { account_id: "globex" } });
  app.clock.advance(HOUR);
  await app.runJob("catch_up");

  expect(await app.alertsAfter(0)).toMatchObject([{ kind: "webhooks_silent" }]);
});

test("a request that waits for approval is told, without the reason that staff typed", async () => {
  const app = await start();
  await app.api.put("/accounts/acme", { name: "Acme" });
  const terms = { account: "acme", plan: "pro", reason: "Private words" };
  await app.as("support").post("/overrides", { ...terms, expiresAt: app.clock.in(30 * DAY) });

  expect(await app.alertsAfter(0)).toMatchObject([
    { title: "1 request waits for approval", items: [{ name: "Acme" }] },
  ]);
  expect(app.hook.requests[0].raw).not.toContain("Private words");
});

test("an unlock that a payer depends on is told a day before it expires", async () => {
  const app = await start();
  await app.buy("acme", "price_unmapped");
  const terms = { account: "acme", plan: "pro", reason: "A test" };
  await app.api.post("/overrides", { ...terms, expiresAt: app.clock.in(2 * DAY) });

  expect(await app.alertsAfter(0)).toMatchObject([{ kind: "payer_not_recognised" }]);
  expect(await app.alertsAfter(DAY + HOUR)).toMatchObject([
    { kind: "expiry_locks_out", items: [{ detail: expect.stringContaining("within 23 hours") }] },
  ]);
});

test("a stop of follow mode is told", async () => {
  const app = await start();
  await transact(app.inspector, async (tx) => {
    await tx.db.insert(heldDowngrades).values({ accountId: "acme", heldAt: tx.now() });
    await admitDowngrades(tx, 0);
  });

  expect(await app.alertsAfter(0)).toMatchObject([
    { kind: "follow_stopped", items: [{ detail: expect.stringContaining("1 account would") }] },
  ]);
});

test("a test alert names the receiver that refused it, and not its address", async () => {
  const app = await start();
  expect(await sendTestAlert(app.inspector, COMMAND_LINE)).toMatchObject({ ok: true });

  app.slack.status = 404;
  expect((await sendTestAlert(app.inspector, COMMAND_LINE)).error.message).toBe(
    "SLACK_WEBHOOK_URL: It answered 404.",
  );
});

test("with no receiver, nothing is kept", async () => {
  const app = await start({ env: { SLACK_WEBHOOK_URL: "", ALERT_WEBHOOK_URL: "" } });
  await app.lockOut("acme");
  await app.alertsAfter(0);

  expect(await app.inspector.postgres`select kind from inspector.alerts`).toHaveLength(0);
});

test("nearing Stripe's read allowance is told once, and passing it once more", async () => {
  const app = await start({ env: { STRIPE_READ_ALLOWANCE: "1000" } });
  const alertsAfterReading = async (purpose, count) => {
    await app.inspector.db
      .insert(stripeReads)
      .values({ day: dayOf(app.clock.now()), purpose, count });
    return (await app.alertsAfter(HOUR)).map(({ items }) => items[0].detail);
  };

  expect(await alertsAfterReading("staff", 750)).toEqual([
    expect.stringMatching(/nearing.*750 reads.*`sync`/),
  ]);
  expect(await alertsAfterReading("scan", 100)).toEqual([]);
  expect(await alertsAfterReading("replay", 200)).toEqual([expect.stringContaining("used up")]);
});
