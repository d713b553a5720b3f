import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("in a burst of checkouts, each account's history names only its own events", async () => {
  const app = await startApp({ worker: false });
  const buyers = Array.from({ length: 12 }, (_, index) => `buyer-${index}`);
  for (const account_id of buyers) {
    app.billing.checkout({ price: "price_pro", metadata: { account_id } });
  }
  await app.stripe.webhooks.flush({ concurrency: 16, reorder: true, repeat: 0.3 });
  await (await app.startAnother({ worker: true })).settle();

  const sql = app.inspector.postgres;
  const caused = await sql`
    select version.account_id from inspector.entitlement_versions version
    join inspector.events event on event.id = version.cause ->> 'id'
    join inspector.customers customer on customer.id = event.customer_id
    where customer.account_id = version.account_id`;
  expect(caused.map((row) => row.account_id).sort()).toEqual(buyers.toSorted());

  const attempts = await sql`
    select customer.account_id, attempt.accounts from inspector.event_attempts attempt
    join inspector.events event on event.id = attempt.event_id
    join inspector.customers customer on customer.id = event.customer_id
    where attempt.outcome = 'processed'`;
  expect(attempts).toHaveLength(buyers.length * 5);
  for (const { account_id, accounts } of attempts) {
    expect(accounts).toEqual([{ account: account_id, before: 0, after: 1 }]);
  }
});
