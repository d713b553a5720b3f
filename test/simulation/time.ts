import { isWaiting } from "#test/support/jobs.ts";
import { expectStatus } from "./http.ts";
import { MINUTE } from "./units.ts";
import { judgeAtRest, judgeChanges } from "./watch.ts";

/** Longer than any settle time. */
const WHILE = 3 * MINUTE;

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
    set run_at = run_at - make_interval(secs => ${milliseconds / 1000}) where ${isWaiting(sql)}`;
  await sql`select pg_notify('jobs:insert', '{"count":100}')`;
}

export const queue = ({ inspector }, name) =>
  inspector.postgres`select inspector_jobs.add_job(${name}::text, '{}'::json)`;

/** Time passes while Stripe stands still and nothing goes wrong. */
export async function idle({ app, lives }, milliseconds) {
  app.clock.advance(milliseconds);
  for (const { witness } of lives) witness.note({ isStripeUp: true });

  await queue(app, "follow_clock");
  await hastenJobs(app, milliseconds);
  await app.settle({ allowFailures: true });
}

/** Lets all that is waiting happen, and judges the rows as they then are. */
export async function rest(world) {
  const { app, lives } = world;
  await idle(world, WHILE);

  // A downgrade goes on to wait for the breaker, and then for a person to lift that.
  await hastenJobs(app, WHILE);
  await app.settle();
  await liftBreaker(world);

  await judgeChanges(world);
  for (const { handler } of lives) await handler.catchUp();
  await judgeAtRest(world, WHILE);
}

async function liftBreaker({ app, random, tally }) {
  const { body } = await app.api.get("/product/follow");
  if (body.state !== "stopped") return;

  tally.breakerStops += 1;
  const downgrades = random.pick(["apply", "apply", "skip"]);
  expectStatus(200, await app.api.post("/product/follow/resume", { downgrades }));
  await app.settle();
}
