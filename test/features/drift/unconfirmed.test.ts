import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { raiseFindings } from "#app/features/findings/lifecycle.server.ts";
import { openFindingsPerDay, summariseFindings } from "#app/features/findings/summary.server.ts";
import { loadHome } from "#app/pages/home/home.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { signedIn } from "#test/support/console.ts";
import { startDriftApp } from "./support.ts";

const EDIT = "If these are meant, return the reason as `granted_by`.";

const givenAway = (usd) => ({ type: "given_away", monthly: { usd }, oneTime: {} });

const leak = (accountId, value, more = {}) => ({
  accountId,
  kind: "access_without_payment",
  subject: "",
  summary: "The product gives Pro.",
  values: { product: { plan: value ?? "pro" } },
  stake: givenAway(2000),
  doubt: value && { value, edit: EDIT },
  ...more,
});

async function start() {
  const app = await startDriftApp();
  const opened = [];
  const hear = async (_, findings) => void opened.push(...findings.map((one) => one.accountId));
  app.inspector.listeners = { ...app.inspector.listeners, onFindingsOpened: [hear] };

  return {
    ...app,
    opened,
    see: (...observed) => transact(app.inspector, (tx) => raiseFindings(tx, observed)),
    findingOf: async (account) => (await app.findings(`account=${account}`))[0],
  };
}

const accountsOf = (findings) => findings.map(({ account }) => account);

test("a lifetime plan that Stripe never sold is a question: low, last, unannounced and worth nothing", async () => {
  const app = await start();
  await app.see(
    leak("lifer", "LIFETIME", { stake: givenAway(900_000) }),
    leak("lapsed"),
    leak("twice", undefined, { kind: "repeat_trial", stake: undefined }),
  );

  expect(await app.findingOf("lifer")).toMatchObject({
    confirmed: false,
    severity: "low",
    doubt: { value: "LIFETIME", edit: EDIT },
  });
  expect((await app.findingOf("lifer")).revenue).toEqual({});
  expect((await app.findingOf("lifer")).stake).toBeNull();
  expect(app.opened).toEqual(["lapsed", "twice"]);

  const listed = async (query) => accountsOf(await app.findings(`sort=harm&${query}`));
  expect(await listed("")).toEqual(["lapsed", "twice", "lifer"]);
  expect(await listed("severity=high")).toEqual(["lapsed"]);
  expect(await listed("severity=low")).toEqual(["twice", "lifer"]);
  expect(await listed("confirmed=false")).toEqual(["lifer"]);
  expect(await listed("confirmed=true")).toEqual(["lapsed", "twice"]);

  const { next } = (await app.api.get("/drift?sort=harm&order=asc&limit=1")).body;
  expect(await listed(`order=asc&cursor=${next}`)).toEqual(["twice", "lapsed"]);
});

test("unconfirmed findings swell no count of problems", async () => {
  const app = await start();
  await app.see(leak("lifer", "LIFETIME"), leak("lapsed"));

  expect(await summariseFindings(app.inspector)).toEqual({
    open: 1,
    unconfirmed: 1,
    acknowledged: 0,
    revenue: { usd: 2000 },
    stakes: [givenAway(2000)],
    kinds: [
      {
        kind: "access_without_payment",
        count: 1,
        revenue: { usd: 2000 },
        stakes: [givenAway(2000)],
      },
    ],
  });
  expect((await openFindingsPerDay(app.inspector, 1))[0].open).toBe(1);
  expect(accountsOf((await loadHome(app.inspector, "admin")).worst)).toEqual(["lapsed"]);

  const metrics = await (await fetch(`${app.url}/metrics`)).text();
  expect(metrics).toMatch(/findings_open\{kind="access_without_payment".*\} 1$/m);
  expect(metrics).toMatch(/findings_unconfirmed(\{.*\})? 1$/m);
});

test("a person's confirmation opens the finding, and lasts until the row's value changes", async () => {
  const app = await start();
  await app.see(leak("rider", "pro"), leak("twice", undefined, { kind: "repeat_trial" }));
  const path = `/drift/${(await app.findingOf("rider")).id}/confirm`;
  const reason = "Checkout unlocks before payment";

  expect((await app.as("viewer").post(path, { reason })).status).toBe(403);
  expect((await app.as("support").post(path, { reason: " " })).status).toBe(400);
  expect((await app.api.post("/drift/nothing/confirm", { reason })).status).toBe(404);
  const confirmed = { confirmed: true, confirmedBy: "key:support", revenue: { usd: 2000 } };
  expect((await app.as("support").post(path, { reason })).body).toMatchObject(confirmed);
  expect((await app.api.post(path, { reason })).status).toBe(409);
  expect((await app.api.get("/audit?action=finding")).body.data).toMatchObject([
    { action: "finding.confirmed", actor: "key:support", account: "rider", reason },
  ]);
  expect(accountsOf(await app.findings("sort=harm"))).toEqual(["rider", "twice"]);

  await app.see(leak("rider", "pro"));
  expect(await app.findingOf("rider")).toMatchObject({ ...confirmed, severity: "high" });
  expect(accountsOf(await app.findings("sort=harm"))).toEqual(["rider", "twice"]);
  expect(app.opened).toEqual(["twice", "rider"]);

  await app.see(leak("rider", "LIFETIME"));
  expect(await app.findingOf("rider")).toMatchObject({ confirmed: false, confirmedBy: null });
  expect(accountsOf(await app.findings("sort=harm"))).toEqual(["twice", "rider"]);
});

test("a finding whose doubt goes is confirmed and announced once", async () => {
  const app = await start();
  await app.see(leak("rider", "pro"));
  await app.see(leak("rider"));
  await app.see(leak("rider"));

  expect(await app.findings()).toMatchObject([{ confirmed: true, doubt: null, severity: "high" }]);
  expect(app.opened).toEqual(["rider"]);
});

test("confirming a large group spares other values, and the account that somebody vouched for", async () => {
  const app = await start();
  const riders = Array.from({ length: 205 }, (_, index) => leak(`rider-${index}`, "pro"));
  await app.see(...riders, leak("friend", "pro"), leak("lifer", "LIFETIME"));
  const { id } = await app.findingOf("friend");
  await app.api.post(`/drift/${id}/acknowledge`, { note: "The founder's sister" });

  const kind = "access_without_payment";
  expect((await app.api.get("/drift/unconfirmed")).body.data).toEqual([
    { kind, value: "pro", edit: EDIT, count: 205 },
    { kind, value: "LIFETIME", edit: EDIT, count: 1 },
  ]);

  const group = { kind, value: "pro", reason: "Checkout unlocks before payment" };
  expect((await app.api.post("/drift/confirm", group)).body).toEqual({ confirmed: 205 });
  expect((await app.api.post("/drift/confirm", group)).status).toBe(404);
  expect(accountsOf(await app.findings("confirmed=false")).sort()).toEqual(["friend", "lifer"]);
  expect((await app.api.get("/audit?account=rider-204")).body.data).toMatchObject([
    { action: "finding.confirmed", reason: group.reason },
  ]);
});

test("the Drift page sets questions apart, and the row's words stay text", async () => {
  const app = await start();
  const value = "=<b>deal</b> ";
  await app.see(leak("a", value), leak("b", value), leak("lapsed"));
  const support = await signedIn(app, "support");

  const { findings, groups } = (await support.load("/drift")).body;
  expect(accountsOf(findings.data)).toEqual(["lapsed"]);
  expect(groups).toMatchObject([{ value, count: 2 }]);

  const { text } = await support.get("/drift?confirmed=false");
  expect(text).toContain("Is this access a mistake?");
  expect(text).not.toContain("<b>deal");

  const [row] = parse((await support.get("/drift/export?account=a")).text, {
    columns: true,
    bom: true,
  });
  expect(row).toMatchObject({ confirmed: "false", severity: "low", monthly_revenue: "" });
  expect(row.doubted_value).toBe(`'${value}`);

  const group = { kind: "access_without_payment", value, reason: "No such deal" };
  expect((await support.submit("/drift", "confirmGroup", group)).text).toContain(
    "2 findings confirmed.",
  );
});
