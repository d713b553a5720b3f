// Holds the product's rows, as they change and when they rest, against each life's witness.
import { readAuditTrail, whyUnaudited } from "./audit-trail.ts";

/** Judges each change since the last call. `busy` are lives with work in hand outside any job. */
export async function judgeChanges({ app, product, lives, fail }, busy = new Set()) {
  // Asked first, so that a job which is no longer running has all its writes in the log.
  const running = await app.inspector.postgres`
    select identifier as name, payload ->> 'accountId' as account
    from inspector_jobs._private_jobs join inspector_jobs._private_tasks task on task.id = task_id
    where locked_at is not null`;
  const changes = await product.takeChanges();

  for (const life of lives) {
    for (const change of changes.filter(({ before }) => before.id === life.account)) {
      fail(life, life.witness.judgeChange(change));
    }

    const isInHand = running.some(
      ({ name, account }) => account === life.account || name === "advance_scan",
    );
    if (!isInHand && !busy.has(life)) life.witness.forgetPast();
  }
}

export async function judgeAtRest(world, settleTime) {
  const { app, product, lives, behind, fail } = world;
  await judgeChanges(world);
  const rows = await product.rows();
  const loans = await app.inspector.postgres`select account_id from inspector.loans`;

  for (const life of lives.filter((one) => !behind.has(one))) {
    const own = loans.filter(({ account_id }) => account_id === life.account);
    const row = rows.get(life.account);
    fail(life, life.witness.judgeAtRest({ row, loans: own.length, settleTime }));
  }
}

export async function judgeAuditTrail({ app, lives, fail }) {
  const entries = await readAuditTrail(app.inspector);

  for (const life of lives) {
    const own = entries.filter(({ account }) => account === life.account);
    fail(life, whyUnaudited(life.witness.writes, own));
  }
}
