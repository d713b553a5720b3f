import { expect, onTestFinished, test, vi } from "vitest";
import { takeSlot } from "#app/core/stripe/rate-limit.server.ts";
import { readCustomer } from "#app/core/stripe/read-customer.server.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";

const read = (app, id) =>
  readCustomer(
    app.inspector,
    id,
    { facts: null, purchases: [] },
    { purpose: "staff", inFull: false },
  );

async function startWithCustomer() {
  const app = await startApp({ worker: false });
  return { app, id: app.billing.checkout({ price: "price_pro" }).customer.id };
}

test.each(["server_error", "lock_timeout"])(
  "the SDK does not retry a %s behind the rate limit's back",
  async (fault) => {
    const { app, id } = await startWithCustomer();
    app.stripe.faults.fail(fault);

    await expect(read(app, id)).rejects.toMatchObject({ name: "StripeFailure" });
    expect(app.stripe.reads.count()).toBe(1);
  },
);

test("an empty customer id never becomes a list of every customer", async () => {
  const { app } = await startWithCustomer();

  await expect(read(app, "")).rejects.toMatchObject({ kind: "bad_request" });
  expect(app.stripe.reads.count()).toBe(0);
});

test("an answer that trickles for ever, which the SDK would wait for, times out", async () => {
  const { app, id } = await startWithCustomer();
  app.stripe.faults.fail("trickle");
  const hold = app.stripe.faults.hold();
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => vi.useRealTimers());

  const failure = read(app, id).catch((error) => error);
  await hold.arrived;
  hold.release();
  vi.advanceTimersByTime(MINUTE / 3);
  vi.useRealTimers();

  expect(await failure).toMatchObject({ kind: "timeout" });
});

test("replicas share one rate limit", async () => {
  const first = await startApp({ worker: false, env: { STRIPE_READS_PER_SECOND: "20" } });
  const second = await first.startAnother();
  const sql = first.inspector.postgres;
  const [{ start }] = await sql`select clock_timestamp()::text as start`;

  await Promise.all(
    [first, second].flatMap(({ inspector }) =>
      Array.from({ length: 10 }, () => takeSlot(inspector, "webhook")),
    ),
  );

  const [{ booked }] = await sql`
    select extract(epoch from next_at - ${start}::timestamptz)::float8 as booked
    from inspector.stripe_turns`;
  expect(booked).toBeGreaterThanOrEqual(1);
});

test("staff go ahead of webhooks, a scan and a bulk replay that asked first", async () => {
  const { inspector } = await startApp({ worker: false, env: { STRIPE_READS_PER_SECOND: "10" } });
  const sql = inspector.postgres;
  const granted = async () =>
    (await sql`select purpose from inspector.stripe_reads order by 1`).map((row) => row.purpose);
  await sql`insert into inspector.stripe_turns values (1, now() + interval '1 hour')`;

  const background = ["webhook", "scan", "replay"].map((purpose) => takeSlot(inspector, purpose));
  void takeSlot(inspector, "staff");
  await expect.poll(granted, { timeout: 30_000 }).toEqual(["staff"]);

  await sql`update inspector.stripe_turns set next_at = now()`;
  await Promise.all(background);
  expect(await granted()).toEqual(["replay", "scan", "staff", "webhook"]);
});
