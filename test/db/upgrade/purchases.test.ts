import postgres from "postgres";
import { expect, onTestFinished, test } from "vitest";
import { readCustomer } from "#app/core/stripe/read-customer.server.ts";
import { listScans } from "#app/features/drift/scan/history.server.ts";
import { startImport } from "#app/features/drift/scan/request.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import { migrate } from "#db/migrate.ts";
import { addOneTimePrices, storedCustomer } from "#test/features/drift/purchases.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { startApp, startStripe } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { createDatabase } from "#test/support/database.ts";
import { onServer } from "#test/support/postgres-server.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";
import { dumpOf, recordedReleases } from "./release.ts";

const release = recordedReleases().find(({ version }) => version === "0.2.0");

/** The recorded database after `prepare`, migrated, and a Stripe that has its customers. */
async function upgraded({ prepare, catalog = release.catalog, env }) {
  const url = await createDatabase({ empty: true });
  await onServer(url, dumpOf(release));
  const sql = postgres(url, { max: 1 });
  onTestFinished(() => sql.end());
  await prepare?.(sql);

  const clock = createClock(release.at);
  const stripe = await startStripe({ clock, seed: 2 });
  addOneTimePrices(stripe.billing);
  for (const { id, facts } of await sql`select id, facts from inspector.customers`) {
    stripe.billing.withoutEvents(() => recreate(stripe.billing, id, facts));
  }

  await migrate(url);
  return withDrift(await startApp({ env: { DATABASE_URL: url, ...env }, catalog, clock, stripe }));
}

function recreate(billing, customer, facts) {
  billing.createCustomer({ ...facts?.customer, id: customer });
  for (const { id, metadata, items, status } of facts?.subscriptions ?? []) {
    const [{ price, quantity }] = items;
    const trialDays = status === "trialing" ? 14 : undefined;
    billing.subscribe({ id, customer, metadata, price: price.id, quantity, trialDays });
  }
}

async function startWork(app) {
  await startImport(app.inspector);
  await app.settle();
  return (await listScans(app.inspector, firstPage(10))).data;
}

test("a scan that 0.2.0 left running finishes, and resolves every record afresh", async () => {
  const app = await upgraded({});

  expect(await startWork(app)).toMatchObject([{ status: "complete", subscriptions: 3 }]);
  const outdated = await app.inspector.postgres`
    select account_id from inspector.entitlements join inspector.links using (account_id)
    where billing is null`;
  expect(outdated).toEqual([]);
});

test("past purchases and payment details come in by themselves, and are no missed events", async () => {
  const receiver = await startReceiver();
  const app = await upgraded({
    prepare: async (sql) => {
      await sql`update inspector.scans set status = 'complete', phase = 'finished', finished_at = started_at`;
      await sql`delete from inspector_jobs._private_jobs`;
    },
    catalog: release.catalog
      .replace("[price_pro]", "[price_pro, price_lifetime]")
      .replace("settle_seconds: 0", "settle_seconds: 0, scan_every_hours: 0"),
    env: { ENTITLEMENT_WEBHOOK_URL: receiver.url, ENTITLEMENT_WEBHOOK_SECRET: SIGNING_SECRET },
  });
  const { billing } = app;
  const ago = (days, act) =>
    app.silently(() => billing.at(later(app.clock.now(), -days * DAY), act));
  const buyers = Array.from({ length: 30 }, (_, index) => `buyer-${index}`);
  for (const [index, clientReferenceId] of buyers.entries()) {
    ago(600, () =>
      billing.buyOnce({ price: "price_lifetime", guest: index % 2 === 0, clientReferenceId }),
    );
  }

  // 0.2.0 knew that this renewal was unpaid, and not why.
  const { customer, subscription } = ago(32, () => billing.checkout({ price: "price_pro" }));
  ago(1, () => billing.renew(subscription.id, { payment: { declines: "expired_card" } }));
  const nothing = { facts: null, purchases: [] };
  const { facts } = await readCustomer(app.inspector, customer.id, nothing, { purpose: "staff" });
  const asOf020 = JSON.stringify(facts, (key, value) =>
    /^(lastAttempt|failedAt)$/.test(key) ? undefined : value,
  );
  await app.inspector.postgres`
    insert into inspector.customers (id, facts) values (${customer.id}, ${asOf020}::text::jsonb)`;

  expect(await startWork(app)).toMatchObject([
    { kind: "import", trigger: "upgrade", status: "complete" },
    { trigger: "request" },
  ]);

  for (const buyer of buyers)
    expect(await app.check(buyer, "export")).toMatchObject({ allowed: true });
  const [{ invoices }] = (await storedCustomer(app, customer.id)).facts.subscriptions;
  expect(invoices[0].lastAttempt).toMatchObject({ declineCode: "expired_card" });
  expect(await app.findings("kind=missed_event&status=all")).toEqual([]);
  expect(receiver.bodies.filter(({ data }) => buyers.includes(data.account))).toEqual([]);
  expect(await startWork(app)).toHaveLength(2);
});
