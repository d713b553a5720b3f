import postgres from "postgres";
import { expect, onTestFinished } from "vitest";
import { postSigned } from "#scripts/simulator/webhooks/post.ts";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { createDatabase } from "#test/support/database.ts";
import { callApi, createInstallation } from "#test/support/process.ts";

/** Far beyond any recovery time, so that it only catches what never recovers. */
export const EVENTUALLY = { timeout: 150_000, interval: 100 };

export const LONG = { timeout: 400_000 };

/** Real processes of the built command, with a database and a Stripe simulator of their own. */
export async function deploy({ env = {}, onEnd = onTestFinished } = {}) {
  const DATABASE_URL = env.DATABASE_URL ?? (await createDatabase({ onEnd }));
  const stripe = await startStripe({ onEnd });
  const installation = createInstallation({
    env: { DATABASE_URL, DATABASE_TIMEOUT_SECONDS: "300", ...stripeSettings(stripe), ...env },
    onEnd,
  });
  onEnd(() => stripe.faults.clear());

  const sql = postgres(DATABASE_URL, { max: 1, backoff: 0.1, onnotice: () => {} });
  onEnd(() => sql.end());

  const [key, server] = await Promise.all([installation.createKey(), installation.serve()]);

  // The first import would otherwise mend what a test means the queue to do.
  await expect
    .poll(async () => (await callApi(server, key, "/drift/scans")).body.data[0], EVENTUALLY)
    .toMatchObject({ status: "complete" });

  const check = (target, account) => callApi(target, key, "/check", { account, feature: "export" });

  return {
    ...installation,
    stripe,
    sql,
    key,
    server,
    check,

    /** Checkouts in Stripe, and their events, still to be sent. */
    checkOut(count, prefix = "payer") {
      const accounts = Array.from({ length: count }, (_, index) => `${prefix}-${index}`);
      for (const account of accounts) {
        stripe.billing.checkout({ price: "price_pro", metadata: { account_id: account } });
      }
      return { accounts, events: stripe.webhooks.take() };
    },

    /** The HTTP status, or 0 if no answer came. */
    send: ({ url }, event) => postSigned(`${url}/webhooks/stripe`, stripe.webhookSecret, event),

    async lockedOut(target, accounts) {
      const answers = await Promise.all(accounts.map((account) => check(target, account)));
      return accounts.filter((_, index) => !answers[index].body.allowed);
    },

    /** Events that are not yet processed, and jobs that somebody holds. */
    async unfinished() {
      const [counts] = await sql`
        select (select count(*)::int from inspector.events where status in ('pending', 'failed')) as events,
          (select count(*)::int from inspector_jobs.jobs where locked_at is not null) as jobs`;
      return { ...counts };
    },
  };
}

export const NOTHING = { events: 0, jobs: 0 };

export async function inParallel(senders, items, act) {
  const waiting = items.values();
  const work = async () => {
    for (const item of waiting) await act(item);
  };
  await Promise.all(Array.from({ length: senders }, work));
}

export const secondsSince = (start) => ((performance.now() - start) / 1000).toFixed(1);
