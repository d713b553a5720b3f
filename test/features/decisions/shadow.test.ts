import { expect, test } from "vitest";
import { gateEvidence } from "#app/features/decisions/evidence.server.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";

const NIGHTLY = { account: "acme", feature: "export", gate: "nightly-export" };

async function startShadowing(options) {
  const app = await startApp(options);
  const send = (decisions) => app.as("app").post("/decisions", { decisions });

  return {
    ...app,
    send,
    async report(...decisions) {
      const { status } = await send(decisions.map((one) => ({ ...NIGHTLY, ...one })));
      expect(status).toBe(202);
    },
    findings: () => app.inspector.postgres`
      select summary, status, revenue from inspector.findings
      where kind = 'gate_disagrees' order by first_seen_at, summary`,
  };
}

/** An account that has paid for long enough that nothing is still in flight. */
async function startWithPayer(price, more) {
  const app = await startShadowing();
  const bought = await app.buy("acme", price, more);
  app.clock.advance(HOUR);
  return { ...app, ...bought };
}

test("a gate that treats trialing as unpaid is named, once, until it agrees", async () => {
  const { clock, findings, report } = await startWithPayer("price_pro", { trialDays: 14 });

  await report({ allowed: false }, { allowed: true, gate: "route" });
  clock.advance(MINUTE);
  await report({ allowed: false });
  expect(await findings()).toMatchObject([
    { summary: "The nightly-export gate denied Export CSV to a trialing account.", status: "open" },
  ]);

  await report({ allowed: true });
  expect(await findings()).toMatchObject([{ status: "resolved" }]);
});

test("a gate that gives a feature away resolves when the account comes to pay for it", async () => {
  const { api, buy, findings, report } = await startShadowing();
  await api.put("/accounts/acme", {});

  await report({ allowed: true });
  expect(await findings()).toMatchObject([
    {
      summary: "The nightly-export gate allowed Export CSV for an account on the Free plan.",
      status: "open",
    },
  ]);

  await buy("acme");
  expect(await findings()).toMatchObject([{ status: "resolved" }]);
});

test("a report is compared with the entitlement of its own moment", async () => {
  const { billing, clock, deliver, findings, report, subscription } = await startWithPayer();
  const whilePaying = clock.in(0);
  clock.advance(HOUR);
  billing.cancel(subscription.id);
  await deliver();
  clock.advance(HOUR);

  await report({ allowed: true, at: whilePaying });
  expect(await findings()).toEqual([]);

  await report({ allowed: false, at: whilePaying, gate: "route" }, { allowed: true });
  expect(await findings()).toMatchObject([
    { summary: expect.stringContaining("whose subscription has ended"), status: "open" },
    { summary: "The route gate denied Export CSV to a paying account.", status: "resolved" },
  ]);
});

test("a late report neither reopens nor ends what a newer one decided", async () => {
  const { clock, findings, report } = await startWithPayer();
  const earlier = clock.in(-MINUTE);

  await report({ allowed: true }, { allowed: false, at: earlier });
  await report({ allowed: false, at: earlier });
  expect(await findings()).toEqual([]);

  await report({ allowed: false });
  await report({ allowed: true, at: earlier });
  expect(await findings()).toMatchObject([{ status: "open", revenue: { usd: 2000 } }]);
});

test("just after a purchase, only the gate that has not caught up in time is raised", async () => {
  const { api, buy, clock, findings, report, runDelayedJobs } = await startShadowing();
  await api.put("/accounts/acme", {});
  clock.advance(HOUR);
  await buy("acme");

  await report({ allowed: false }, { allowed: false, gate: "route" });
  clock.advance(MINUTE);
  await report({ allowed: true, gate: "route" });
  await runDelayedJobs();
  expect(await findings()).toEqual([]);

  clock.advance(MINUTE);
  await runDelayedJobs();
  expect(await findings()).toMatchObject([
    { summary: expect.stringContaining("nightly-export"), status: "open" },
  ]);
});

test("a gate that denies a limit disagrees only when its usage shows that there is room", async () => {
  const { findings, report } = await startWithPayer();
  const projects = { feature: "projects", allowed: false };

  await report({ ...projects, gate: "silent" }, { ...projects, gate: "full", usage: 20 });
  expect(await findings()).toEqual([]);

  await report(
    { ...projects, gate: "early", usage: 3 },
    { ...projects, gate: "lax", usage: 20, allowed: true },
  );
  expect((await findings()).map(({ summary }) => summary)).toEqual([
    "The early gate denied Projects to a paying account.",
    "The lax gate allowed Projects for an account at its limit.",
  ]);
});

test("a report with no entitlement to compare it with is logged and raises nothing", async () => {
  const { api, clock, findings, report } = await startWithPayer();

  await report(
    { allowed: true, at: clock.in(-DAY) },
    { allowed: true, account: "nobody" },
    { allowed: true, feature: "teleport" },
  );

  expect(await findings()).toEqual([]);
  expect((await api.get("/decisions?decidedBy=product")).body.data).toMatchObject([
    { allowed: true, reason: "unknown_feature" },
    { allowed: true, reason: "unknown_account", account: "nobody" },
    { allowed: true, reason: "unknown_account", at: clock.in(-DAY) },
  ]);
});

test("a list is taken whole up to its limit, and a bad one is refused with its cause", async () => {
  const { as, clock, send } = await startWithPayer();
  const one = { ...NIGHTLY, allowed: true };
  const errorOf = async (decisions) => (await send(decisions)).body.error.message;

  expect((await send(Array(1000).fill(one))).body).toEqual({ accepted: 1000, expired: 0 });
  expect((await send([{ ...one, at: clock.in(-40 * DAY) }])).body).toMatchObject({ expired: 1 });
  expect((await send([])).status).toBe(202);

  expect(await errorOf(Array(1001).fill(one))).toContain("at most 1000");
  expect(await errorOf([one, NIGHTLY])).toBe("decisions.1.allowed: Required");
  expect(await errorOf([{ ...one, at: clock.in(DAY) }])).toContain("in the future");
  expect((await as("viewer").post("/decisions", { decisions: [one] })).status).toBe(403);
});

test("a diagnosis is given the account's recent denials and open disagreements", async () => {
  const { check, inspector, report } = await startWithPayer();
  await check("acme", "sso");
  await check("acme", "dashboards");
  await report({ allowed: false });

  expect(await gateEvidence(inspector, "acme")).toMatchObject({
    denials: [{ feature: "export", decidedBy: "product" }, { feature: "sso" }],
    disagreements: [{ gate: "nightly-export", feature: "export", allowed: false }],
  });
  expect(await gateEvidence(inspector, "acme", "sso")).toMatchObject({
    denials: [{ feature: "sso" }],
    disagreements: [],
  });
});
