import postgres from "postgres";
import { expect, onTestFinished, test } from "vitest";
import { recomputeModule } from "#app/core/accounts/recompute.server.ts";
import { migrate } from "#db/migrate.ts";
import { startApp } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { createDatabase } from "#test/support/database.ts";
import { subscription } from "#test/support/facts.ts";
import { onServer } from "#test/support/postgres-server.ts";
import { dumpOf, recordedReleases } from "./release.ts";

const release = recordedReleases().find(({ version }) => version === "0.2.0");

/** In the order in which they decided in 0.2.0. */
const WAYS = ["manual", "subscription", "product", "customer", "checkout", "sibling"];

/** A customer for each combination of them, with the account of each of its two subscriptions. */
const CUSTOMERS = Array.from({ length: 2 ** WAYS.length }, (_, number) => {
  const id = `cus_${number}`;
  const used = WAYS.filter((_, place) => number & (1 << place));
  const by = Object.fromEntries(used.map((way) => [way, `${way}_${number}`]));
  const metadata = (way) => (by[way] ? { account_id: by[way] } : {});
  const bought = (way) =>
    subscription("active", { id: `sub_${way}_${number}`, customerId: id, metadata: metadata(way) });
  const ownerOf = (own, other) =>
    by.manual ?? by[own] ?? by.product ?? by.customer ?? by.checkout ?? by[other] ?? id;

  const subscriptions = [bought("subscription"), bought("sibling")];
  const owners = [ownerOf("subscription", "sibling"), ownerOf("sibling", "subscription")];
  const customer = {
    id,
    state: "present",
    name: null,
    email: null,
    metadata: metadata("customer"),
  };
  return { id, by, owners, facts: { customer, subscriptions } };
});

async function databaseOfRelease() {
  const url = await createDatabase({ empty: true });
  await onServer(url, dumpOf(release));
  const sql = postgres(url, { max: 1 });
  onTestFinished(() => sql.end());
  return { url, sql };
}

test("links stored by 0.2.0 give the same answers when they are worked out afresh", async () => {
  const { url, sql } = await databaseOfRelease();
  for (const { id, by, owners, facts } of CUSTOMERS) {
    await sql`insert into inspector.customers ${sql({
      id,
      account_id: owners[0],
      facts: sql.json(facts),
      manual_account_id: by.manual ?? null,
      product_account_id: by.product ?? null,
      checkout_account_id: by.checkout ?? null,
    })}`;
  }
  const recordedLinks = () =>
    sql`select * from inspector.links where customer_id !~ '^cus_\\d+$' order by customer_id`;
  const before = await recordedLinks();

  await migrate(url);
  const clock = createClock(release.at);
  const env = { DATABASE_URL: url };
  const app = await startApp({ env, catalog: release.catalog, clock, worker: false });
  const relink = recomputeModule.jobs.find(({ name }) => name === "relink_customers");
  await relink.run(app.inspector, {});

  const links = await sql`select account_id, unnest(subscription_ids) as id from inspector.links`;
  const ownerOf = ({ id }) => links.find((link) => link.id === id).account_id;
  expect(CUSTOMERS.map(({ facts }) => facts.subscriptions.map(ownerOf))).toEqual(
    CUSTOMERS.map(({ owners }) => owners),
  );
  for (const { id, owners } of CUSTOMERS) {
    expect((await app.api.get(`/accounts/${id}`)).body.id).toBe(owners[0]);
  }
  expect(await recordedLinks()).toEqual(before);
});

test("a session listed by a scan that 0.2.0 began keeps its reference", async () => {
  const { url, sql } = await databaseOfRelease();
  const seen = { type: "checkout", id: "cs_1", accountId: "acme", createdAt: release.at };
  await sql`insert into inspector.sightings values ('scan', 'cus_1', 'cs_1', ${sql.json(seen)})`;

  await migrate(url);

  const facts = {
    id: "cs_1",
    createdAt: release.at,
    boundId: null,
    reference: "acme",
    metadata: {},
  };
  expect(await sql`select seen from inspector.sightings where object_id = 'cs_1'`).toEqual([
    { seen: { type: "checkout", facts } },
  ]);
});
