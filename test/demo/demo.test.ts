import { chmodSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CAUSES } from "#app/features/diagnosis/diagnosis.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { startDemo } from "#scripts/demo/demo.ts";

const folder = mkdtempSync(join(tmpdir(), "inspector-demo-"));
let demo = null;

async function api(path, method = "GET") {
  const headers = { Authorization: `Bearer ${demo.apiKey}` };
  return (await fetch(`${demo.url}/api/v1${path}`, { method, headers })).json();
}

const named = () => demo.samples.filter(({ scenario }) => scenario);

beforeAll(async () => {
  chmodSync(folder, 0o755);
  // A real key and database in the settings must go unused.
  const unusable = {
    DATABASE_URL: "postgres://nobody@127.0.0.1:1/none",
    STRIPE_SECRET_KEY: "sk_live_unused",
  };
  demo = await startDemo(parseSettings({ DATA_DIR: folder, PORT: "0", ...unusable }), {
    ordinaryAccounts: 60,
  });
});

afterAll(async () => {
  await demo?.stop();
  rmSync(folder, { recursive: true, force: true });
});

test("each sample has the plan and the diagnosis that its story tells, and every cause has one", async () => {
  const causes = new Set();

  for (const { id, scenario } of named()) {
    const { findings: _, cause, feature = "", ...entitlement } = scenario.expect;
    expect.soft(await api(`/accounts/${id}`), id).toMatchObject(entitlement);
    if (!cause) continue;

    const diagnosis = await api(`/accounts/${id}/diagnosis?feature=${feature}`);
    expect.soft(diagnosis.cause, id).toBe(cause);
    causes.add(diagnosis.cause);
  }

  expect([...causes].sort()).toEqual(Object.keys(CAUSES).sort());
});

test("an unlock has reached the sample product's row, and one that has ended was put back", async () => {
  const actions = async (account) =>
    (await api(`/audit?account=${account}`)).data.map(({ action }) => action);

  expect((await api("/overrides?account=override-active")).data).toMatchObject([
    { reach: "applied" },
  ]);
  expect(await actions("override-expired")).toEqual(
    expect.arrayContaining(["product.followed", "product.restored"]),
  );
  expect((await api("/drift?account=override-expired&status=unresolved")).data).toEqual([]);
});

test("a comped account has no finding, and an unexplained one is only a question", async () => {
  expect((await api("/drift?account=comped")).data).toEqual([]);
  expect((await api("/drift?account=unexplained-plan")).data).toMatchObject([{ confirmed: false }]);
});

test("drift has an age, and not only the moment of the import", async () => {
  const { data } = await api("/drift?account=access-without-payment");

  expect(Date.now() - Date.parse(data[0].firstSeenAt)).toBeGreaterThan(DAY);
});

test("a start that is called off stops what it has started", async () => {
  const starting = new AbortController();
  const DATA_DIR = join(folder, "called-off");
  const onProgress = (step) => step.startsWith("Delivering") && starting.abort(new Error("Enough"));

  await expect(
    startDemo(parseSettings({ DATA_DIR, PORT: "0" }), { signal: starting.signal, onProgress }),
  ).rejects.toThrow("Enough");
  expect(existsSync(join(DATA_DIR, "demo/postgres/data/PG_VERSION"))).toBe(true);
  expect(existsSync(join(DATA_DIR, "demo/postgres/data/postmaster.pid"))).toBe(false);
});

test("there are events that the product missed, to send to it", async () => {
  const { data } = await api("/events/undelivered?limit=100");

  const missed = demo.samples.filter(({ missedByProduct }) => missedByProduct).map(({ id }) => id);

  expect(missed).toEqual(expect.arrayContaining(["paid-but-locked", "access-without-payment"]));
  expect(new Set(data.map(({ account }) => account))).toEqual(new Set(missed));
});

test("the payers whose events the product missed in the last hours are the only incident", async () => {
  const { data } = await api("/incidents");

  expect(data).toMatchObject([{ status: "open", accounts: 12 }]);
  expect(data[0].summary).toContain("has not applied `invoice.paid` for them");
});

test("there are failed events to practise on", async () => {
  const { data } = await api("/events?status=failed");

  expect(new Set(data.map(({ customer }) => customer)).size).toBeGreaterThan(1);
});

test("a real scan finds every kind of drift among the samples, and none on a healthy account", async () => {
  const upgrading = (await api("/events?status=failed")).data.map(({ customer }) => customer);
  const { id } = await api("/drift/scans", "POST");
  await expect.poll(async () => (await api(`/drift/scans/${id}`)).status).toBe("complete");
  const { data: findings } = await api("/drift?limit=200");

  const healthy = demo.samples.filter(
    ({ scenario, missedByProduct, productRow }) =>
      !scenario && !missedByProduct && !upgrading.includes(productRow.stripeCustomerId),
  );
  const standing = findings.filter(({ status }) => status !== "resolved");
  expect(standing.filter(({ account }) => healthy.some((one) => one.id === account))).toEqual([]);
  expect([...new Set(findings.map(({ kind }) => kind))].sort()).toEqual(
    Object.keys(FINDING_KINDS).sort(),
  );

  for (const { id: account, scenario } of named()) {
    const own = (await api(`/drift?account=${account}`)).data.map(({ kind }) => kind);
    if (!scenario.expect.findings?.includes("unlinked_customer")) {
      expect.soft(own, account).toEqual(expect.arrayContaining(scenario.expect.findings ?? []));
    }
  }
});
