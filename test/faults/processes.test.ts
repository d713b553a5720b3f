import { request } from "node:http";
import { test } from "vitest";
import { deploy, EVENTUALLY, inParallel, LONG, NOTHING, secondsSince } from "./deployment.ts";

// These mostly wait, for a heartbeat to lapse or a minute to turn, so they wait together.
test.concurrent(
  "kill -9 in mid-burst loses no acknowledged event, and the jobs in hand resume",
  LONG,
  async ({ expect, annotate, onTestFinished: onEnd }) => {
    const site = await deploy({ onEnd });
    const { accounts, events } = site.checkOut(40);

    // A job is certain to be in hand at the kill, for a customer with no further event to come.
    const stalled = site.stripe.faults.hold(events[0].data.object.id);
    await inParallel(1, events.slice(0, 5), (event) => site.send(site.server, event));
    await stalled.arrived;

    const acknowledged = events.slice(0, 5);
    let killedAt = 0;
    await inParallel(8, events.slice(5), async (event) => {
      if ((await site.send(site.server, event)) === 200) acknowledged.push(event);
      if (acknowledged.length < events.length / 2 || killedAt) return;
      killedAt = performance.now();
      void site.server.stop("SIGKILL");
    });
    expect((await site.server.exited).signal).toBe("SIGKILL");
    stalled.release();

    // Stripe forgets them, so that catch-up cannot make up for an event that we lost.
    site.stripe.webhooks.forget(acknowledged);
    const stored = await site.sql`select id from inspector.events`;
    expect(stored.map(({ id }) => id)).toEqual(
      expect.arrayContaining(acknowledged.map(({ id }) => id)),
    );
    expect(acknowledged.length).toBeLessThan(events.length);
    expect((await site.unfinished()).jobs).toBeGreaterThan(0);

    const restarted = await site.serve();
    await expect.poll(site.unfinished, EVENTUALLY).toEqual(NOTHING);
    await annotate(`Every job had finished ${secondsSince(killedAt)} s after the kill`);

    await expect.poll(() => site.lockedOut(restarted, accounts), EVENTUALLY).toEqual([]);
  },
);

test.concurrent(
  "two replicas share the work and Stripe's rate limit, run each schedule once, and agree",
  LONG,
  async ({ expect, onTestFinished: onEnd }) => {
    const readsPerSecond = 10;
    const env = { STRIPE_READS_PER_SECOND: String(readsPerSecond) };
    const site = await deploy({ env, onEnd });
    const replicas = [site.server, await site.serve()];
    await recordFinishedJobs(site.sql);

    const { accounts, events } = site.checkOut(40);
    const began = performance.now();
    site.stripe.reads.reset();

    // Every event goes to both, as when Stripe repeats one through a load balancer.
    await inParallel(8, events, async (event) => {
      const statuses = await Promise.all(replicas.map((replica) => site.send(replica, event)));
      expect(statuses).toEqual([200, 200]);
    });
    await expect.poll(site.unfinished, EVENTUALLY).toEqual(NOTHING);

    // A slow machine only makes this easier to meet. Three reads may go without a pause.
    const reads = site.stripe.reads.count();
    expect(reads).toBeLessThanOrEqual(((performance.now() - began) / 1000) * readsPerSecond + 4);

    const workers = await site.sql`
      select distinct worker from finished_jobs
      where task = 'process_events' and worker is not null`;
    expect(workers).toHaveLength(2);

    for (const account of accounts) {
      const [one, other] = await Promise.all(replicas.map((each) => site.check(each, account)));
      expect(one.body).toEqual({ ...other.body, allowed: true, decisionId: expect.any(String) });
    }

    const scheduledRuns = () => site.sql`
      select task, count(*)::int as runs from finished_jobs where minute is not null
      group by task, minute`;
    await expect.poll(async () => (await scheduledRuns()).length, EVENTUALLY).toBeGreaterThan(3);

    // Stopping lets a second run finish, if there is one to come.
    await Promise.all(replicas.map((replica) => replica.stop("SIGTERM")));
    expect((await scheduledRuns()).filter(({ runs }) => runs !== 1)).toEqual([]);
  },
);

test.concurrent(
  "SIGTERM finishes requests and jobs, writes the last decisions, and exits 0",
  LONG,
  async ({ expect, onTestFinished: onEnd }) => {
    const site = await deploy({ onEnd });
    const { events } = site.checkOut(1);

    const stalled = site.stripe.faults.hold(events[0].data.object.id);
    await site.send(site.server, events[0]);
    await stalled.arrived;
    const finishCheck = await beginCheck(site);

    const exited = site.server.stop("SIGTERM");
    await site.server.logged(/"Stopping"/);
    const { decisionId } = await finishCheck({ account: "payer-0", feature: "export" });
    stalled.release();

    expect(await exited).toMatchObject({ code: 0, signal: null });
    expect(await site.unfinished()).toEqual(NOTHING);
    expect(await site.sql`select from inspector.decisions where id = ${decisionId}`).toHaveLength(
      1,
    );
  },
);

/** The queue deletes a job when it has run, so a trigger notes which it was and who ran it. */
function recordFinishedJobs(sql) {
  return sql.unsafe(`
    create table public.finished_jobs (task text, worker text, minute text);
    create function public.note_finished_job() returns trigger language plpgsql as $$ begin
      insert into public.finished_jobs
      select identifier, old.locked_by, old.payload -> '_cron' ->> 'ts'
      from inspector_jobs._private_tasks where id = old.task_id;
      return null;
    end $$;
    create trigger note_finished_job after delete on inspector_jobs._private_jobs
    for each row execute function public.note_finished_job()`);
}

/** Resolves once the server has begun a check, with the function that sends its body. */
function beginCheck({ server, key }) {
  const headers = { Authorization: `Bearer ${key}`, Expect: "100-continue" };
  const sending = request(`${server.url}/api/v1/check`, { method: "POST", headers });

  const answer = new Promise((resolve, reject) => {
    sending.on("response", async (response) =>
      resolve(JSON.parse(await response.reduce(join, ""))),
    );
    sending.on("error", reject);
  });
  const finish = (body) => {
    sending.end(JSON.stringify(body));
    return answer;
  };
  return new Promise((resolve) => sending.on("continue", () => resolve(finish)));
}

const join = (text, chunk) => text + chunk;
