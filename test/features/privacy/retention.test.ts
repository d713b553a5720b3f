import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { buyDuringOutage } from "#test/features/webhooks/outage.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

const start = () => startApp({ catalog: `${CATALOG}retention: { payloads_days: 7 }` });

async function stillWithPayloads({ inspector }) {
  const rows = await inspector.postgres`
    select distinct customer_id from inspector.events where payload is not null`;
  return new Set(rows.map((row) => row.customer_id));
}

test("old payloads go, while young ones and those of failed events stay", async () => {
  const app = await start();
  await app.buy("old");
  const [failed] = await buyDuringOutage(app, ["failed"]);
  app.clock.advance(2 * DAY);
  const young = await app.buy("young");
  app.clock.advance(6 * DAY);

  await app.runJob("prune_payloads");

  expect(await stillWithPayloads(app)).toEqual(new Set([failed.customer.id, young.customer.id]));
});

test("an event without its payload can still be read and replayed", async () => {
  const app = await start();
  await app.buy("acme");
  app.clock.advance(8 * DAY);
  await app.runJob("prune_payloads");

  const [{ id }] = (await app.api.get("/events")).body.data;
  expect((await app.api.get(`/events/${id}`)).body).toMatchObject({ id, payload: null });
  expect((await app.api.post(`/events/${id}/replay`)).status).toBe(200);
});

test("a backlog of several batches is pruned in one round", async () => {
  const app = await start();
  await app.inspector.postgres`
    insert into inspector.events (id, type, payload, origin, received_at, deliveries, status)
    select 'evt_' || n, 'ping', '{}', 'webhook', now() - interval '30 days', 1, 'ignored'
    from generate_series(1, 2500) as n`;

  await app.runJob("prune_payloads");

  expect(await stillWithPayloads(app)).toEqual(new Set());
});
