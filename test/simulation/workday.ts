import { expectStatus } from "./http.ts";
import { OUTAGE_STAGES } from "./product.ts";
import { deliver, recover } from "./storm.ts";
import { hastenJobs, idle, liveOn, queue, rest } from "./time.ts";
import { DAY, HOUR, MINUTE } from "./units.ts";
import { judgeChanges } from "./watch.ts";

const SHIFTS = 3;

/** Mostly short, so that many an override begins and ends with nothing new in Stripe. */
const JUMPS = [10 * MINUTE, 2 * HOUR, 2 * HOUR, 2 * HOUR, 3 * DAY];

/** Most overrides end in it, before the next storm changes Stripe under them. */
const EVENING = 4 * HOUR;

const asks =
  (errand) =>
  ({ app, random }, life) => {
    life.ask({ startsIn: 0, lasts: random.pick([HOUR, HOUR, 3 * HOUR, 2 * DAY]), ...errand });
    return life.runErrands(app.api, app.clock.now().getTime());
  };

/** What staff, and the product's own code, may do to an account. */
const DEEDS = [
  [3, asks({ terms: { plan: "pro" } })],
  [4, asks({ terms: { plan: "team" } })],
  [2, asks({ terms: { block: "all" } })],
  [1, asks({ terms: { plan: "team" }, startsIn: HOUR })],
  [2, asks({ terms: { plan: "pro" }, revokes: true })],
  [2, asks({ terms: { plan: "team" }, extends: true })],
  [4, (_world, { handler }) => handler.toggleGift()],
  [1, (_world, { handler }) => handler.overwrite()],
  [2, editCustomer],
  [3, repair],
].flatMap(([weight, deed]) => Array(weight).fill(deed));

/** Every event arrives, and staff and the product are busy. Stripe or the product may be down. */
export async function workday(world) {
  const { app, product, random, lives, tally } = world;

  for (let shift = 1; shift <= SHIFTS; shift += 1) {
    for (const life of lives.filter(() => random.chance(0.12))) {
      const stage = random.pick(OUTAGE_STAGES);
      life.tell(app.clock.now(), `[the product's database fails at each ${stage}]`);
      tally.outages += 1;
      await product.beginOutage(life.account, stage);
    }

    const isStripeUp = random.chance(0.9);
    if (!isStripeUp) app.stripe.faults.fail("server_error");

    const jump = random.pick(JUMPS);
    const news = liveOn(world, jump, { isStripeUp });
    await judgeChanges(world);
    for (const [life, events] of news) await announce(app, life, events);
    await queue(app, "follow_clock");
    await hastenJobs(app, jump);

    // The first round races the clock's writes, and each later one meets what the last has left.
    let chosen = lives;
    for (const chance of [0.3, 0.7, 0.5]) {
      chosen = chosen.filter(() => random.chance(chance));
      for (const life of chosen) await random.pick(DEEDS)(world, life);
      await app.settle({ allowFailures: true });
      await judgeChanges(world);
    }

    await product.endOutages();
    app.stripe.faults.clear();
    if (!isStripeUp) await recover(app);
    if (shift === SHIFTS) await idle(world, EVENING);
    await rest(world);
  }
}

/** The product's handler races our own. */
export const announce = (app, life, events) =>
  Promise.all([life.handler.hear(events), deliver(app, [events])]);

/** Changes nothing that is billed, and still has the product's handler write its row again. */
async function editCustomer({ app, random }, life) {
  const { customer } = life.subscriptions().findLast(({ ended_at }) => !ended_at) ?? {};
  if (!customer) return;

  life.tell(app.clock.now(), "edits their name");
  app.billing.updateCustomer(customer, { name: random.token(8) });
  await announce(app, life, app.stripe.webhooks.take());
}

/** A person who sends no fingerprint has seen no warning, and must be refused where one is due. */
async function repair({ app, tally }, life) {
  const response = await app.api.post(`/accounts/${life.account}/repair`, {});
  const { status, body } = expectStatus([200, 409, 503], response);

  life.tell(app.clock.now(), `staff repair: ${body.error?.message ?? "done"}`);
  if (status !== 200) return;
  tally.repairs += 1;
  life.witness.noteRepair(body.changes);
}
