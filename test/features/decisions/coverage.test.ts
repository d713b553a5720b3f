import { expect, test } from "vitest";
import { chartDecisions, denialsPerDay } from "#app/features/decisions/counts.server.ts";
import { readCoverage } from "#app/features/decisions/coverage.server.ts";
import { MAX_GATES, OTHER_GATES } from "#app/features/decisions/series-names.ts";
import { raiseFindings } from "#app/features/findings/lifecycle.server.ts";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { startApp } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";

const gatesOf = async (inspector, feature) =>
  (await readCoverage(inspector)).features.find(({ key }) => key === feature).gates;

test("coverage lists each feature's gates, and puts those that nothing checks first", async () => {
  const { buy, check, clock, inspector } = await startApp();
  await buy("acme");
  await check("acme", "export", { gate: "monthly-job" });
  const lastMonthly = clock.in(0);
  clock.advance(10 * DAY);
  await check("acme", "export", { gate: "route" });
  await check("nobody", "export", { gate: "route" });
  await check("acme", "projects");
  await check("acme", "exprot", { gate: "typo" });

  const { features, strayGates } = await readCoverage(inspector);
  expect(features.map(({ key, needsGate, gates }) => [key, needsGate, gates.length])).toEqual([
    ["sso", true, 0],
    ["seats", true, 0],
    ["export", true, 2],
    ["projects", true, 1],
    ["dashboards", false, 0],
  ]);
  expect(await gatesOf(inspector, "export")).toMatchObject([
    { gate: "route", allows: 1, denials: 1, lastSeenAt: clock.in(0) },
    { gate: "monthly-job", allows: 0, denials: 0, lastSeenAt: lastMonthly },
  ]);
  expect(strayGates).toMatchObject([{ gate: "typo", denials: 1 }]);
});

test("gates beyond the bound are counted together, and can still be found in the log", async () => {
  const { api, inspector } = await startApp();
  const decisions = Array.from({ length: MAX_GATES + 5 }, (_, index) => ({
    account: "acme",
    feature: "export",
    allowed: false,
    gate: `order-${index}`,
  }));
  await api.post("/decisions", { decisions });

  const gates = await gatesOf(inspector, "export");
  expect(gates).toHaveLength(MAX_GATES + 1);
  expect(gates[0]).toMatchObject({ gate: OTHER_GATES, denials: 5 });
  expect((await api.get(`/decisions?gate=order-${MAX_GATES + 1}`)).body.data).toHaveLength(1);
});

test("an account is over its limit until it uses less or buys more", async () => {
  const { api, buy, check, clock, inspector } = await startApp();
  for (const account of ["over", "tidied", "upgraded"]) {
    await api.put(`/accounts/${account}`, {});
    await check(account, "projects", { usage: 5 });
  }
  await check("tidied", "projects", { usage: 3 });
  await buy("upgraded");
  clock.advance(HOUR);
  const finding = { kind: "over_limit", subject: "", summary: "Too many", values: {}, revenue: {} };
  await transact(inspector, (tx) => raiseFindings(tx, [{ ...finding, accountId: "scanned" }]));

  expect((await readCoverage(inspector)).overruns.newest).toMatchObject([
    { account: "scanned", seenIn: "finding" },
    { account: "over", seenIn: "decision", summary: "Projects: 5 in use, and the limit is 3." },
  ]);
});

test("allows and denials are counted by day, and by hour over a short span", async () => {
  const clock = createClock(new Date("2030-01-10T23:30:00Z"));
  const { buy, check, inspector } = await startApp({ clock });
  await buy("acme");
  await check("acme", "sso");
  await check("acme", "export");
  clock.advance(HOUR);
  await check("acme", "sso");

  expect(await denialsPerDay(inspector, 3)).toEqual([
    { at: "2030-01-09T00:00:00.000Z", allows: 0, denials: 0 },
    { at: "2030-01-10T00:00:00.000Z", allows: 1, denials: 1 },
    { at: "2030-01-11T00:00:00.000Z", allows: 0, denials: 1 },
  ]);
  const since = new Date("2030-01-10T23:00:00Z");
  expect(await chartDecisions(inspector, { since, feature: "export" })).toEqual({
    unit: "hour",
    bars: [
      { at: "2030-01-10T23:00:00.000Z", allows: 1, denials: 0 },
      { at: "2030-01-11T00:00:00.000Z", allows: 0, denials: 0 },
    ],
  });
});
