import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";

const FEATURES = catalogOf().features.map(({ key }) => key);

/** Each is told some days ago, so that by the database's real clock parts of it have run out. */
const stories = fc.record({
  daysAgo: fc.integer({ min: 0, max: 10 }),
  purchases: fc.array(
    fc.record({
      price: fc.constantFrom("price_pro", "price_team", "price_extra", "price_unmapped"),
      quantity: fc.integer({ min: 1, max: 9 }),
      fate: fc.constantFrom("paid", "trial", "renewal fails", "ends soon", "canceled"),
    }),
    { maxLength: 2 },
  ),
  overrides: fc.array(
    fc.record({
      effect: fc.constantFrom(
        { plan: "team" },
        { feature: "export" },
        { feature: "projects", limit: 50 },
        { block: "export" },
        { block: "all" },
      ),
      startsInDays: fc.integer({ min: 0, max: 4 }),
      days: fc.integer({ min: 1, max: 8 }),
    }),
    { maxLength: 2 },
  ),
});

const bought = (price, fate) => ({ price, quantity: 2, fate });

const EVERY_SOURCE = [
  [[bought("price_pro", "paid")], []],
  [[bought("price_extra", "paid")], [{ effect: { feature: "export" }, startsInDays: 0, days: 1 }]],
  [[bought("price_pro", "trial")], []],
  [[bought("price_pro", "renewal fails")], []],
].map(([purchases, overrides]) => [{ daysAgo: 0, purchases, overrides }]);

async function tell(app, account, { purchases, overrides }) {
  const { api, billing, clock } = app;
  await api.put(`/accounts/${account}`, {});

  const customers = purchases.map(({ price, quantity, fate }) => {
    const trialDays = fate === "trial" ? 5 : undefined;
    const order = { price, quantity, trialDays, metadata: { account_id: account } };
    const boughtAt = new Date(clock.in(fate === "renewal fails" ? -31 * DAY : 0));
    const { customer, subscription } = billing.at(boughtAt, () => billing.checkout(order));

    if (fate === "renewal fails") billing.renew(subscription.id, { payment: "fails" });
    if (fate === "ends soon")
      billing.scheduleCancel(subscription.id, { at: new Date(clock.in(4 * DAY)) });
    if (fate === "canceled") billing.cancel(subscription.id);
    return customer.id;
  });
  for (const stripeCustomerId of customers)
    await api.post(`/accounts/${account}/sync`, { stripeCustomerId });

  for (const { effect, startsInDays, days } of overrides) {
    const startsAt = clock.in(startsInDays * DAY);
    const expiresAt = clock.in((startsInDays + days) * DAY);
    await api.post("/overrides", { account, ...effect, reason: "A sample", startsAt, expiresAt });
  }
  return customers;
}

const gist = ({ allowed, source = null, limit = null, until = null }) => ({
  allowed,
  source,
  limit,
  until,
});
const byFeature = (pairs) => Object.fromEntries(pairs.map(([key, answer]) => [key, gist(answer)]));

async function viaOfrep(app, id) {
  const response = await fetch(`${app.url}/ofrep/v1/evaluate/flags`, {
    method: "POST",
    headers: { "X-API-Key": await app.keyFor("app") },
    body: JSON.stringify({ context: { targetingKey: id } }),
  });
  const { flags } = await response.json();
  return byFeature(flags.map(({ key, value, metadata }) => [key, { ...metadata, allowed: value }]));
}

async function viaView({ inspector }, account) {
  const rows = await inspector.postgres`
    select feature, allowed, source, limit_value::float8 as limit, until
    from inspector.current_entitlements where account_id = ${account}`;
  return byFeature(
    rows.map((row) => [
      row.feature,
      { ...row, until: row.until && new Date(row.until).toISOString() },
    ]),
  );
}

async function viaConsole(viewer, account) {
  const { features } = (await viewer.load(`/accounts/${account}`)).body;
  return byFeature(features.map(({ feature, access }) => [feature.key, access]));
}

/** Returns the answers of the check route, which the others are held to. */
async function expectAgreement(app, id) {
  const checks = await Promise.all(FEATURES.map(async (key) => [key, await app.check(id, key)]));
  const answers = byFeature(checks);
  const inSql = await app.inspector.postgres`
    select inspector.allowed(${id}, key) from unnest(${FEATURES}::text[]) as key`;

  expect(await viaOfrep(app, id)).toEqual(answers);
  expect(inSql.map(({ allowed }) => allowed)).toEqual(FEATURES.map((key) => answers[key].allowed));
  return answers;
}

test("the API, OpenFeature, SQL and the console always agree", async () => {
  const app = await startApp({
    worker: false,
    catalog: `${CATALOG}policy: { unknown_accounts: default_plan, grace: { days: 7 } }`,
  });
  const viewer = await signedIn(app, "viewer");
  const today = app.clock.now().getTime();
  const sourcesSeen = new Set();
  let told = 0;

  const agree = fc.asyncProperty(stories, async (story) => {
    const account = `account-${told++}`;
    await expectAgreement(app, account);

    // Half a day off, so that nothing ends while the two clocks are being compared.
    app.clock.set(today - story.daysAgo * DAY - 12 * HOUR);
    const customers = await tell(app, account, story);
    app.clock.set(today);

    const answers = await expectAgreement(app, account);
    expect(await viaView(app, account)).toEqual(answers);
    expect(await viaConsole(viewer, account)).toEqual(answers);
    expect(
      byFeature(Object.entries((await app.api.get(`/accounts/${account}`)).body.features)),
    ).toEqual(answers);
    for (const id of customers) expect(await expectAgreement(app, id)).toEqual(answers);

    for (const { source } of Object.values(answers)) sourcesSeen.add(source);
  });
  await fc.assert(agree, { seed: 6, examples: EVERY_SOURCE, numRuns: 20, endOnFailure: true });

  expect(sourcesSeen).toEqual(
    new Set(["plan", "addon", "trial", "grace", "override", "default", null]),
  );
});
