import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { buyDuringOutage, eventsOf } from "#test/features/webhooks/outage.ts";
import { startWithHandler } from "#test/features/webhooks/replay/sample-handler.ts";
import { finished, lockOut, plans, startLockedOut, WRITABLE } from "./support.ts";

const reason = "The handler was down";
const CREATED = "customer.subscription.created";
const UPDATED = "customer.subscription.updated";

const pricesSent = ({ handler }, account) =>
  handler.events
    .filter(({ data }) => data.object.metadata?.account_id === account)
    .map(({ data }) => data.object.items.data[0].price.id);

test("a bulk replay to the product holds back outdated events, or sends all in order, and checks the rows", async () => {
  const app = await startWithHandler();
  const [first] = await lockOut(app, ["a", "b"]);
  app.clock.advance(DAY);
  app.billing.changePlan(first.subscription.id, { price: "price_team" });
  await app.deliver({ reorder: true });

  const replay = async (more) => {
    const { body } = await app.api.post("/replays", { target: "product", type: UPDATED, ...more });
    if (!more?.dryRun) await finished(app, { status: 202, body });
    return body;
  };
  expect(await replay({ dryRun: true })).toMatchObject({ events: 3, customers: 2 });
  expect(app.handler.paths).toEqual([]);

  const { id } = await replay();
  expect(pricesSent(app, "a")).toEqual(["price_team"]);
  expect(await plans(app)).toEqual({ a: "team", b: "pro" });
  expect((await app.api.get(`/replays/${id}`)).body).toMatchObject({
    target: "product",
    status: "complete",
    done: 2,
    stillWrong: 0,
  });
  const { data } = (await app.api.get(`/replays/${id}/results`)).body;
  expect(data[0].reason).toMatch(/1 event sent.*gives a Team.*1 held back/);

  await replay({ confirm: true });
  expect(pricesSent(app, "a")).toEqual(["price_team", "price_pro", "price_team"]);
  expect((await app.api.post("/replays", { target: "product" })).status).toBe(400);
});

test("events of one second that reached us backwards are still sent with the newest last", async () => {
  const app = await startWithHandler();
  await app.product.put("a");
  const metadata = { account_id: "a" };
  const { subscription } = app.billing.checkout({
    price: "price_pro",
    metadata,
    subscriptionMetadata: metadata,
  });
  app.billing.changePlan(subscription.id, { price: "price_team" });
  for (const event of app.stripe.webhooks.take().toReversed())
    await app.stripe.webhooks.deliver(event);
  await app.settle();

  const send = async (filter, more) =>
    finished(app, await app.api.post("/bulk/send", { filter, reason, ...more }));
  await send({ account: "a" }, { confirm: true });

  expect(app.handler.events.slice(0, 2).map(({ type }) => type)).toEqual([
    "customer.created",
    CREATED,
  ]);
  expect(await plans(app)).toEqual({ a: "team" });
  expect((await send({ type: CREATED })).results.a.outcome).toBe("unchanged");
});

test("after a refusal nothing later is sent, and nothing that got through is sent twice", async () => {
  const app = await startWithHandler();
  await lockOut(app, ["a"]);
  app.handler.refuses = ({ type }) => type === UPDATED;

  const send = { filter: { account: "a" }, confirm: true, reason };
  const run = await finished(app, await app.api.post("/bulk/send", send));

  const types = (await eventsOf(app, "order=asc")).map(({ type }) => type);
  const upToRefusal = types.slice(0, types.indexOf(UPDATED));
  expect(app.handler.events.map(({ type }) => type)).toEqual([
    ...upToRefusal,
    ...Array(3).fill(UPDATED),
  ]);
  expect(run.results.a).toMatchObject({ outcome: "failed", message: expect.stringMatching(/400/) });
});

test("a handler that answers 200 and does nothing is found out, and its rows can be repaired", async () => {
  const app = await startWithHandler({ section: WRITABLE });
  app.stripe.webhooks.addEndpoint({ url: app.handler.url, events: [UPDATED] });
  app.handler.answerWith = (response) => response.end();
  await lockOut(app, ["a"]);
  app.handler.paths.length = 0;

  const send = async (more) =>
    finished(
      app,
      await app.api.post("/bulk/send", { filter: {}, list: "findings", reason, ...more }),
    );

  expect((await send()).results.a).toMatchObject({ outcome: "refused", has: "Free" });
  expect(app.handler.paths).toHaveLength(1);
  expect((await send({ repair: true })).results.a).toMatchObject({ outcome: "done", has: "Pro" });
});

test("what Stripe could not deliver is counted, filtered, sent and marked", async () => {
  const app = await startWithHandler();
  for (const id of ["a", "b"]) {
    await app.product.put(id);
    const metadata = { account_id: id };
    app.billing.checkout({ price: "price_pro", metadata, subscriptionMetadata: metadata });
  }
  const lost = app.stripe.webhooks.drop();
  const listed = async (query) => (await app.api.get(`/events/undelivered?${query}`)).body;
  expect(await listed("limit=1")).toMatchObject({ count: lost.length, data: [{ sent: null }] });

  const filter = { undelivered: true, sent: false, type: UPDATED };
  await finished(app, await app.api.post("/bulk/send", { filter, reason }));

  expect(await plans(app)).toEqual({ a: "pro", b: "pro" });
  expect(await listed(`type=${UPDATED}&account=a`)).toMatchObject({
    count: 1,
    data: [{ sent: "accepted" }],
  });
  expect((await listed("sent=false")).count).toBe(lost.length - 2);
  expect((await app.api.post("/bulk/send", { filter, dryRun: true })).body.accounts).toBe(0);
});

test("a replay that is asked to repair gives payers their plan in the product, and takes nothing", async () => {
  const app = await startLockedOut([]);
  const leaver = await app.subscribe("leaver");
  app.billing.cancel(leaver.subscription.id);
  for (const id of ["a", "b"]) await app.product.put(id);
  await buyDuringOutage(app, ["a", "b"]);

  const { body } = await app.api.post("/replays", { status: "failed", repair: true });
  await app.settle();

  expect(await plans(app)).toEqual({ a: "pro", b: "pro", leaver: "pro" });
  expect((await app.api.get(`/replays/${body.id}`)).body).toMatchObject({
    status: "complete",
    repaired: 2,
    stillWrong: 1,
  });
  expect((await app.api.get(`/replays/${body.id}/results?only=wrong`)).body.data).toMatchObject([
    { rows: [{ account: "leaver", state: "refused", has: "Pro" }] },
  ]);
});
