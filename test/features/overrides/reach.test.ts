import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { overrideOutcomes } from "#db/schema/product.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";
import { startWithAccount } from "./setup.ts";

/** With no worker, so that nothing is written and no outcome is stored but by the test. */
async function startWriting(mode) {
  const write = mode && { mode, sql: USERS_WRITE };
  const app = await startWithProduct({ section: { query: USERS_QUERY, write }, worker: false });
  await app.product.put("acme");
  await app.api.put("/accounts/acme", {});

  const terms = { account: "acme", hours: 48, reason: "A test" };
  return {
    ...app,
    grant: async (more) => (await app.as("support").post("/overrides", { ...terms, ...more })).body,
    read: async ({ id }) => (await app.api.get(`/overrides/${id}`)).body,
    store: ({ id }, state, reason) =>
      app.inspector.db.insert(overrideOutcomes).values({ overrideId: id, state, reason }),
  };
}

const reach = (state, words) => ({ reach: state, reachReason: expect.stringContaining(words) });

test("with no product database, an unlock reaches nobody until the product has a key", async () => {
  const app = await startWithAccount();
  expect(await app.grant("support", { plan: "pro" })).toMatchObject(reach("none", "not connected"));

  await app.keyFor("app");
  expect(await app.listed()).toMatchObject([reach("via_checks", "has a key")]);
});

test("where writes are automatic, a plan is pending and says what it waits for", async () => {
  const { grant, clock } = await startWriting("follow");

  expect(await grant({ plan: "pro" })).toMatchObject(reach("pending", "at once"));
  expect(await grant({ plan: "team", startsAt: clock.in(DAY) })).toMatchObject(
    reach("pending", "when it starts"),
  );
  expect(await grant({ block: "all" })).toMatchObject(reach("pending", "once it is approved"));
  expect(await grant({ feature: "sso" })).toMatchObject(reach("none", "Grant a plan instead"));
});

test.each([
  ["manual", "Use Repair"],
  [undefined, "only read"],
])("with the write mode %s, support is told what to do", async (mode, advice) => {
  const { grant } = await startWriting(mode);

  expect(await grant({ plan: "pro" })).toMatchObject(reach("none", advice));
});

test("what the comparison found stands, but an override that is over is never pending", async () => {
  const app = await startWriting("follow");
  const [written, stuck, refused, unseen] = await Promise.all(
    [1, 2, 3, 4].map(() => app.grant({ plan: "pro" })),
  );
  const rejected = await app.grant({ block: "all" });
  await app.store(written, "applied", "The product gives Pro.");
  await app.store(stuck, "pending", "The database did not answer.");
  await app.store(refused, "none", "We cannot read the plan LIFETIME.");
  await app.api.post(`/overrides/${rejected.id}/reject`, { reason: "No" });

  expect(await app.read(written)).toMatchObject(reach("applied", "gives Pro"));
  expect(await app.read(stuck)).toMatchObject(reach("pending", "did not answer"));
  expect(await app.read(refused)).toMatchObject(reach("none", "LIFETIME"));
  expect(await app.read(rejected)).toMatchObject(reach("none", "never approved"));

  app.clock.advance(2 * DAY);
  expect((await app.read(written)).reach).toBe("applied");
  for (const over of [stuck, unseen])
    expect(await app.read(over)).toMatchObject(reach("none", "is over"));
});

test("beside a product database, only real and recent checks show that the product asks us", async () => {
  const app = await startWriting("manual");
  const unlock = await app.grant({ feature: "sso" });

  const report = { account: "acme", feature: "sso", gate: "login", allowed: false };
  expect((await app.as("app").post("/decisions", { decisions: [report] })).status).toBe(202);
  expect((await app.read(unlock)).reach).toBe("none");

  await app.check("acme", "sso");
  await decisionLog(app.inspector).flush();
  expect(await app.read(unlock)).toMatchObject(reach("via_checks", "asks the inspector"));

  app.clock.advance(8 * DAY);
  expect((await app.grant({ feature: "sso" })).reach).toBe("none");
});

test("support hears that an unlock will not arrive: before, after, on the account and in the export", async () => {
  const app = await startWithAccount();
  const support = await signedIn(app, "support");
  const form = app.terms({ plan: "pro" });
  const warning = "the customer may see no change";

  for (const intent of ["previewGrant", "grant"]) {
    expect((await support.submit("/overrides/actions", intent, form)).text).toContain(warning);
  }
  for (const path of ["/accounts/acme", "/accounts/acme/overrides", "/overrides"]) {
    expect((await support.get(path)).text).toMatch(/does not reach your app/i);
  }
  const [row] = parse((await support.get("/overrides/export")).text, { columns: true, bom: true });
  expect(row).toMatchObject({ reach: "none", reach_reason: expect.stringContaining(warning) });

  const bulk = { accounts: ["acme"], plan: "team", hours: 1, reason: "An outage" };
  expect((await app.api.post("/overrides/bulk", bulk)).body.data).toMatchObject([
    { reach: "none" },
  ]);
});

test("a write that was refused is not passed off as reaching the product through its checks", async () => {
  const app = await startWriting("unlocks");
  await app.check("acme", "sso");
  await decisionLog(app.inspector).flush();
  const unlock = await app.grant({ plan: "pro" });

  await app.store(unlock, "none", "The plan cannot be read.");

  expect(await app.read(unlock)).toMatchObject(reach("none", "cannot be read"));
});
