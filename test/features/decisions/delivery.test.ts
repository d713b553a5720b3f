import { expect, test } from "vitest";
import { droppedDecisions } from "#app/features/decisions/drops.server.ts";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { startApp } from "#test/support/app.ts";

const QUIET = { LOG_LEVEL: "silent" };

const loggedIds = async ({ api }) =>
  (await api.get("/decisions")).body.data.map(({ id }) => id).sort();

const idsOf = (answers) => answers.map(({ decisionId }) => decisionId).sort();

/** Makes every write to the log fail until the function returned is called. */
async function breakLog({ inspector: { postgres } }) {
  await postgres`alter table inspector.decision_counts rename to out_of_reach`;
  return () => postgres`alter table inspector.out_of_reach rename to decision_counts`;
}

test("another replica sees a check without anyone asking for a flush", async () => {
  const app = await startApp();
  const replica = await app.startAnother();
  const answer = await app.check("acme", "export");

  await expect.poll(() => loggedIds(replica), { timeout: 20_000 }).toEqual([answer.decisionId]);
});

test("checks are answered while the log cannot be written, and logged once it can", async () => {
  const app = await startApp({ env: QUIET });
  await app.buy("acme");
  const fix = await breakLog(app);

  const answers = [await app.check("acme", "export")];
  expect(await loggedIds(app)).toEqual([]);
  answers.push(await app.check("acme", "sso"));
  expect(answers).toMatchObject([{ allowed: true }, { allowed: false }]);

  await fix();
  expect(await loggedIds(app)).toEqual(idsOf(answers));
  expect(await droppedDecisions(app.inspector)).toEqual({ allows: 0, denials: 0 });
});

test("a connection lost in the middle of a write loses no decision", async () => {
  const app = await startApp({ env: QUIET });
  const { postgres } = app.inspector;
  await app.keyFor("app");

  const answer = await postgres.begin(async (blocker) => {
    await blocker`lock table inspector.decisions`;
    const checked = await app.check("acme", "export");
    const cutWriter = () => postgres`
      select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and query like 'copy inspector.decisions%'`;
    await expect.poll(cutWriter, { timeout: 20_000 }).toHaveLength(1);
    return checked;
  });

  await expect.poll(() => loggedIds(app), { timeout: 20_000 }).toEqual([answer.decisionId]);
});

test("stopping writes what is still waiting", async () => {
  const app = await startApp({ env: QUIET });
  const fix = await breakLog(app);
  const answer = await app.check("acme", "export");
  await decisionLog(app.inspector).flush();

  await fix();
  await app.stop();

  expect(await loggedIds(await app.startAnother())).toEqual([answer.decisionId]);
});

test("a full buffer drops allows before denials, and counts both", async () => {
  const app = await startApp({ env: { ...QUIET, DECISION_BUFFER_SIZE: "2" } });
  await app.buy("acme");
  const fix = await breakLog(app);
  const beingWritten = await app.check("acme", "export");
  await decisionLog(app.inspector).flush();

  const answers = [];
  for (const feature of ["export", "export", "export", "sso", "sso", "sso"]) {
    answers.push(await app.check("acme", feature));
  }
  await fix();

  expect(await loggedIds(app)).toEqual(idsOf([beingWritten, answers[3], answers[4]]));
  expect(await droppedDecisions(app.inspector)).toEqual({ allows: 3, denials: 1 });
  expect(await app.inspector.metrics.metrics()).toContain(
    'inspector_decisions_dropped_total{allowed="true"} 3',
  );
});

test("a decision that Postgres refuses takes no other with it", async () => {
  const app = await startApp();
  await app.inspector.postgres`alter table inspector.decisions add check (gate <> 'refused')`;

  const answers = await Promise.all(
    ["a", "b", "refused", "c", "d"].map((gate) => app.check("acme", "export", { gate })),
  );

  expect(await loggedIds(app)).toEqual(idsOf(answers.toSpliced(2, 1)));
  expect(await droppedDecisions(app.inspector)).toEqual({ allows: 0, denials: 1 });
});
