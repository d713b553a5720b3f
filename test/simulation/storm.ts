import { setTimeout as sleep } from "node:timers/promises";
import { fetchCustomer, storeReads } from "#app/core/accounts/customer-reads.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { expectStatus } from "./http.ts";
import { hastenJobs, liveOn, queue } from "./time.ts";
import { DAY, HOUR, MINUTE } from "./units.ts";
import { judgeChanges } from "./watch.ts";

const JUMPS = [MINUTE, 6 * HOUR, 2 * DAY, 4 * DAY, 7 * DAY, 9 * DAY, 12 * DAY, 20 * DAY];
const REFUSALS = ["rate_limit", "rate_limit", "lock_timeout", "server_error", "connection_reset"];
const SCHEDULED_JOBS = ["follow_clock", "queue_rechecks", "rescue_events", "catch_up"];

const ROUNDS = 3;
const MAX_STALLS = 2;
const MAX_TRIES = 5;

/** Retries that lead to further retries are followed this far. */
const SETTLING_PASSES = 2;

/** Stripe lists an event for 30 days, and catch-up looks back a little further than it must. */
const RECOVERABLE_FOR = 29 * DAY;

/** Only bounds how long a stall is kept up. Nothing is asserted until the storm is over. */
const MAX_STALL_MS = 1500;

/** Lets the lives go on for some days while everything goes wrong. Adds to `world.behind`. */
export async function storm(world) {
  const { app, random, lives, behind } = world;
  const began = app.clock.now().getTime();
  const undelivered = new Set();
  const stalled = new Set();
  const syncs = [];

  for (let round = 1; round <= ROUNDS; round += 1) {
    const jump = random.pick(JUMPS);
    const news = [...liveOn(world, jump, { isStripeUp: false })];
    const now = app.clock.now().getTime();
    await judgeChanges(world, new Set(syncs.map(({ life }) => life)));

    const bursts = news.map(([life, events]) => {
      if (events.length === 0) return [];

      if (round < ROUNDS && stalled.size < MAX_STALLS && random.chance(0.25)) {
        stalled.add(stallRead(world, life));
      }
      if (random.chance(0.2)) refuseReads(world, life);
      return mistreat(world, life, events, undelivered);
    });

    const syncing = lives.filter(() => random.chance(0.05));
    for (const life of syncing) {
      syncs.push({ life, answer: app.api.post(`/accounts/${life.account}/sync`) });
    }

    await Promise.all([
      deliver(app, random.shuffle(bursts)),
      ...news.map(([{ handler }, events]) => handler.hear(events)),
      hastenJobs(app, jump),
      random.chance(0.2) && app.api.post("/drift/scans"),
      ...SCHEDULED_JOBS.filter(() => random.chance(0.3)).map((name) => queue(app, name)),
      ...lives.map((life) => life.runErrands(app.api, now)),
    ]);
    await untilOnlyStallsRemain(app, stalled.size);
  }

  app.stripe.faults.clear();
  for (const { answer } of syncs) expectStatus([200, 503], await answer);

  if (app.clock.now().getTime() - began > RECOVERABLE_FOR) {
    for (const life of undelivered) behind.add(life);
  }
}

/**
 * A replica that reads some customers and then freezes. Unlike a stall in Stripe, no timeout cuts
 * this short. Returns the function by which it wakes and stores what it read.
 */
export async function beginLateReads({ app: { inspector }, lives }) {
  const ids = lives.filter(({ seed }) => seed % 2 === 1).flatMap((life) => life.customerIds());
  const reads = await Promise.all(
    ids.map((id) => fetchCustomer(inspector, id, { purpose: "recheck", inFull: false })),
  );
  return () => transact(inspector, (tx) => storeReads(tx, reads, { kind: "recheck" }));
}

/** The answer is fixed now and arrives after the storm, when later reads have overtaken it. */
function stallRead({ app, random, tally }, life) {
  const customer = random.pick(life.customerIds());
  life.tell(app.clock.now(), `[Stripe stalls on ${customer}]`);
  tally.stalls += 1;
  return app.stripe.faults.hold(customer);
}

function refuseReads({ app, random, tally }, life) {
  const fault = random.pick(REFUSALS);
  const match = random.chance(0.8) ? random.pick(life.customerIds()) : undefined;
  life.tell(app.clock.now(), `[Stripe answers ${fault} about ${match ?? "anything"}]`);
  tally.refusals += 1;
  app.stripe.faults.fail(fault, { match, times: random.between(1, 3) });
}

/** The deliveries that these events get: none, one or two each, in any order. */
function mistreat({ app, random, behind, tally }, life, events, undelivered) {
  const fate = random.pick([...Array(6).fill("sent"), "patchy", "patchy", "dropped", "lost"]);
  const kept = events.filter(() => fate === "sent" || (fate === "patchy" && random.chance(0.5)));
  const repeated = kept.filter(() => random.chance(0.1));

  if (kept.length < events.length) {
    life.tell(app.clock.now(), `[${fate}: ${kept.length} of ${events.length} events delivered]`);
    undelivered.add(life);
  }
  if (fate === "lost") {
    app.stripe.webhooks.forget(events);
    behind.add(life);
  }

  tally.events += events.length;
  tally.dropped += events.length - kept.length;
  tally.repeated += repeated.length;
  return random.shuffle([...kept, ...repeated]);
}

/** A life's events race one another, and the worker that the first of them wakes. */
export async function deliver({ stripe }, bursts) {
  // As Stripe does, and as a busy machine needs, an event that got no answer is sent again.
  const send = async (event, tries = 1) => {
    const delivery = await stripe.webhooks.deliver(event);
    if (delivery.status === 0 && tries < MAX_TRIES) await send(event, tries + 1);
    else expectStatus(200, delivery);
  };

  for (const events of bursts) await Promise.all(events.map((event) => send(event)));
}

async function untilOnlyStallsRemain({ inspector }, stalls) {
  const giveUpAt = performance.now() + MAX_STALL_MS;

  while (performance.now() < giveUpAt) {
    const [{ pending }] = await inspector.postgres`
      select count(distinct customer_id)::int as pending from inspector.events where status = 'pending'`;
    if (pending <= stalls) return;
    await sleep(50);
  }
}

/** What an installation does by itself, and the replay that an engineer owes to old failures. */
export async function recover(app) {
  const allowFailures = true;

  for (let pass = 1; pass <= SETTLING_PASSES; pass += 1) {
    await app.runDelayedJobs({ allowFailures });
  }
  await app.runJob("catch_up");
  await app.runJob("queue_rechecks");

  const { body } = await app.api.get("/events?status=failed&limit=200");
  for (const { id } of body.data) expectStatus(200, await app.api.post(`/events/${id}/replay`));
  await app.settle();
}
