import { MINUTE } from "./model.ts";
import { judgeAtRest, judgeChanges } from "./watch.ts";

/** Longer than any settle time. */
const WHILE = 3 * MINUTE;

/** A write may wait for the settle time, then for the breaker, then for a person to lift that. */
const WAITS = 3;

/** Moves the clock and the lives on. Returns each life's events, which nobody has heard yet. */
export function liveOn({ app, lives }, milliseconds, conditions) {
  app.clock.advance(milliseconds);

  return new Map(
    lives.map((life) => {
      life.liveUntil(app.clock.now().getTime());
      life.witness.note(conditions);
      return [life, app.stripe.webhooks.take()];
    }),
  );
}

/** Jobs are timed by Postgres's clock, so they are brought as much nearer as ours has moved. */
export async function hastenJobs({ inspector: { postgres: sql } }, milliseconds) {
  await sql`update inspector_jobs._private_jobs
    set run_at = run_at - make_interval(secs => ${milliseconds / 1000}) where locked_at is null`;
  await sql`select pg_notify('jobs:insert', '{"count":100}')`;
}

export const queue = ({ inspector }, name) =>
  inspector.postgres`select inspector_jobs.add_job(${name}::text, '{}'::json)`;

/** With Stripe standing still and nothing going wrong, lets all that waits happen, and judges it. */
export async function rest(world, milliseconds = WHILE) {
  const { app, lives } = world;
  app.clock.advance(milliseconds);
  for (const { witness } of lives) witness.note({ isStripeUp: true });
  await queue(app, "follow_clock");

  for (let count = 1; count <= WAITS; count += 1) {
    await hastenJobs(app, milliseconds);
    await app.settle({ allowFailures: true });
    await liftBreaker(world);
  }
  await app.settle();

  await judgeChanges(world);
  for (const { handler } of lives) await handler.catchUp();
  await judgeAtRest(world, WHILE);
}

async function liftBreaker({ app: { api }, random, tally }) {
  const { body } = await api.get("/product/follow");
  if (body.state !== "stopped") return;

  tally.breakerStops += 1;
  await api.post("/product/follow/resume", { downgrades: random.pick(["apply", "apply", "skip"]) });
}
