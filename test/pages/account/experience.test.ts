import { afterAll, describe, expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { createClock } from "#test/support/clock.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";
import { startWithSupport } from "./set-up.ts";

const newClock = () => createClock(new Date("2040-03-01T09:00:00Z"));

const cleanUps = [];
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const liveOf = async (person, id, query = "") =>
  JSON.parse((await person.get(`/accounts/${id}/diagnosis${query}`)).text).value;

/** Each marked cell, as "Plan app: No paid plan". */
const marksIn = ({ comparison }) =>
  comparison.rows.flatMap((row) =>
    ["stripe", "record", "app"]
      .filter((side) => row[side].mark)
      .map((side) => `${row.label} ${side}: ${row[side].text}`),
  );

const spansOf = ({ spans }) =>
  spans.map(({ label, from, to }) => `${label} ${from.slice(5, 13)} to ${to.slice(5, 13)}`);

const app = await startWithProduct({ clock: newClock(), onEnd: (one) => cleanUps.unshift(one) });
const support = await signedIn(app, "support");

describe("with the product's database attached", () => {
  const grant = (account, effect) =>
    app.api.post("/overrides", { account, reason: "Sample", hours: 1, ...effect });
  const unheard = (change) => app.billing.withoutEvents(change);

  test.each([
    ["a healthy payer", (id) => app.subscribe(id), null, []],
    [
      "a payer whom the app locks, before any scan has seen it",
      (id) => app.subscribe(id, { plan: "free", status: "past_due" }),
      "danger: Locked out of Pro in your app.",
      ["Plan app: No paid plan", "Status app: Past due"],
    ],
    [
      "a payer who lacks seats",
      (id) => app.subscribe(id, { quantity: 4 }, "price_team", { quantity: 9 }),
      "danger: Has only 4 of their 9 seats in your app.",
      ["Quantity app: 4"],
    ],
    [
      "an upgrade that only our record missed",
      async (id) => {
        const { subscription } = await app.subscribe(id);
        unheard(() => app.billing.changePlan(subscription.id, { price: "price_team" }));
        await app.product.put(id, { plan: "team" });
      },
      "warning: Has Team in your app, but our record is behind Stripe.",
      ["Plan record: Pro"],
    ],
    [
      "a cancellation that the app missed",
      async (id) => {
        app.billing.cancel((await app.subscribe(id)).subscription.id);
        await app.deliver();
      },
      "warning: Still has Pro in your app, although nothing pays for it.",
      ["Plan app: Pro", "Status app: Active"],
    ],
    [
      "a plan that Stripe never sold",
      async (id) => {
        await app.product.put(id, { plan: "team", status: "active" });
        await app.api.put(`/accounts/${id}`, {});
      },
      "info: Has Team in your app, in a way that Stripe does not explain.",
      ["Plan app: Team"],
    ],
    [
      "an unlock that cannot be written",
      async (id) => {
        await app.subscribe(id);
        await grant(id, { plan: "team" });
      },
      "danger: Still locked out: their unlock has not reached your app.",
      ["Plan app: Pro"],
    ],
    [
      "a block that the app ignores",
      async (id) => {
        await app.subscribe(id);
        await grant(id, { block: "all" });
      },
      "warning: Still has Pro in your app, although staff have blocked them.",
      ["Plan app: Pro"],
    ],
  ])(
    "the page leads with what %s experiences, and marks what differs",
    async (name, arrange, lead, marks) => {
      const id = name.replace(/\W+/g, "-");
      await arrange(id);

      const live = await liveOf(support, id);
      expect(live.experience && `${live.experience.tone}: ${live.experience.text}`).toBe(lead);
      expect(marksIn(live)).toEqual(marks);
    },
  );

  test("a locked-out payer is not green for a feature that everybody has, or for none", async () => {
    await app.subscribe("choosy", { plan: "free", status: null, projects: 7 });

    for (const feature of ["dashboards", "no-such-feature", "x".repeat(999)]) {
      expect(await liveOf(support, "choosy", `?feature=${feature}`)).toMatchObject({
        experience: { tone: "danger" },
        withheld: { export: { by: "app", given: "No" }, projects: { given: "3", due: "20" } },
        usage: { projects: { used: 7, checkedAt: null } },
      });
    }
  });

  test("a lock-out is on every tab at once, outlasts an unreadable database, and stays on the bar", async () => {
    await app.subscribe("night", { plan: "free", status: null });
    await app.compare();
    for (const tab of ["", "/billing"]) {
      expect((await support.get(`/accounts/night${tab}`)).text).toContain('data-tone="danger"');
    }

    await app.product.sql`alter table users rename to hidden`;
    const blind = await liveOf(support, "night");
    await app.product.sql`alter table hidden rename to users`;
    expect(blind.experience.tone).toBe("danger");
    expect(blind.comparison.appNote).toBe("Could not be read");

    app.clock.advance(3 * HOUR);
    await app.product.put("night", { plan: "pro", status: "active" });
    expect(await liveOf(support, "night")).toMatchObject({ experience: null, tone: "success" });

    await app.compare();
    app.clock.advance(HOUR);
    const { lockouts, lanes } = (await support.load("/accounts/night")).body;
    expect(spansOf(lockouts)).toEqual([
      expect.stringMatching(/^By your app.* 03-01T09 to 03-01T12$/),
    ]);
    expect(spansOf(lanes[0])).toEqual(["Pro 03-01T12 to 04-01T09"]);
  });
});

test("a renewal that is paid late does not paint over the days without access", async () => {
  const own = await startWithSupport({ clock: newClock() });
  const { subscription } = await own.buy("acme");
  own.clock.advance(31 * DAY);
  own.billing.renew(subscription.id, { payment: "fails" });
  await own.deliver();
  own.clock.advance(10 * DAY);
  own.billing.payOpenInvoices(subscription.id);
  await own.deliver();

  const { lockouts, lanes } = (await (await signedIn(own, "viewer")).load("/accounts/acme")).body;
  expect(spansOf(lockouts)).toEqual(["While unpaid 04-04T09 to 04-11T09"]);
  expect(spansOf(lanes[0])).toEqual(["Pro 03-01T09 to 04-04T09", "Pro 04-11T09 to 05-01T09"]);
});

test("without a database, a missed payment is a lock-out and usage is that of the last check", async () => {
  const { api, billing, clock, support, act, overview } = await startWithSupport({
    clock: newClock(),
  });
  const { customer } = billing.withoutEvents(() =>
    billing.checkout({
      price: "price_pro",
      email: "a@example.com",
      metadata: { account_id: "acme" },
    }),
  );
  await api.put("/accounts/acme", { email: "a@example.com" });
  await api.post("/check", { account: "acme", feature: "projects", usage: 2 });

  const live = await liveOf(support, "acme");
  expect(live).toMatchObject({
    experience: { tone: "danger", text: "Locked out of Pro: our record is behind Stripe." },
    comparison: { appNote: "No database connected" },
    withheld: { projects: { by: "record", given: "3", due: "20" } },
    usage: { projects: { used: 2, checkedAt: "2040-03-01T09:00:00.000Z" } },
  });
  expect(marksIn(live)).toContain("Plan record: No paid plan");

  clock.advance(HOUR);
  await act("acme", "link", { customer: customer.id, reason: "Theirs" });
  expect(spansOf((await overview("acme")).lockouts)).toEqual([
    "Our record lacked the payment 03-01T09 to 03-01T10",
  ]);
});

test("a payer whose webhook failed is red while Stripe is down, and nobody else is", async () => {
  const { buy, billing, deliver, stripe, support } = await startWithSupport();
  await buy("bystander");
  const { subscription, customer } = await buy("acme");
  billing.cancel(subscription.id);
  await deliver();
  stripe.faults.fail("server_error");
  billing.checkout({ price: "price_pro", customer: customer.id });
  await deliver();

  expect((await support.get("/accounts/acme")).text).toContain('data-tone="danger"');
  expect((await support.get("/accounts/bystander")).text).toContain('data-tone="neutral"');
  expect(await liveOf(support, "acme")).toMatchObject({
    experience: { text: "Locked out: their payment's webhook failed here." },
    comparison: { isStripeStale: true },
  });
});
