import { expect, test } from "vitest";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { runScanToEnd } from "#app/features/drift/scan/run.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { named, startDriftApp } from "./support.ts";

/** Detection fails for `acme` until `mend` is called. */
async function startWithFaultyDetector(options) {
  const app = await startDriftApp({ env: { LOG_LEVEL: "silent" }, ...options });
  const { listeners } = app.inspector;
  const detect = async (_, accountIds) => {
    if (accountIds.includes("acme")) throw new Error("A bug in a detector");
  };
  app.inspector.listeners = { ...listeners, onReviewDue: [...listeners.onReviewDue, detect] };

  return {
    ...app,
    mend: () => Object.assign(app.inspector, { listeners }),
    buyTwice: (account) =>
      [1, 2].map(() =>
        app.billing.checkout({ price: "price_pro", metadata: { account_id: account } }),
      ),
    scanAlone: async () =>
      runScanToEnd(app.inspector, (await requestScan(app.inspector, COMMAND_LINE)).id),
  };
}

test("a failing detector leaves the payer unlocked, and the review is made once it is mended", async () => {
  const app = await startWithFaultyDetector();
  app.buyTwice("acme");
  app.buyTwice("globex");
  await app.stripe.webhooks.flush();
  await app.settle({ allowFailures: true });

  expect((await app.check("acme", "export")).allowed).toBe(true);
  expect((await app.api.get("/events?status=failed")).body.data).toEqual([]);
  expect(named(await app.findings())).toEqual(["globex duplicate_subscription"]);

  app.mend();
  await app.runDelayedJobs({ allowFailures: true });
  expect(named(await app.findings())).toContain("acme duplicate_subscription");
});

test("a sync unlocks the payer though detection fails, and with no job the schedule catches up", async () => {
  const app = await startWithFaultyDetector({ worker: false });
  const { customer } = app.buySilently("acme", { price: "price_pro" });
  app.silently(() => app.billing.checkout({ price: "price_pro", customer: customer.id }));
  await app.api.put("/accounts/acme", {});

  const synced = await app.api.post("/accounts/acme/sync", { stripeCustomerId: customer.id });
  expect(synced).toMatchObject({ status: 200, body: { plan: "pro" } });
  expect(await app.findings()).toEqual([]);

  app.mend();
  const jobs = app.inspector.modules.flatMap((module) => module.jobs ?? []);
  await jobs.find(({ name }) => name === "review_pending_accounts").run(app.inspector, {});
  expect(named(await app.findings())).toEqual(["acme duplicate_subscription"]);
});

test("a scan with no worker ends with all its findings, or says that it is incomplete", async () => {
  const app = await startWithFaultyDetector({ worker: false });
  app.silently(() => ["acme", "globex"].map(app.buyTwice));

  expect(await app.scanAlone()).toMatchObject({
    status: "incomplete",
    problems: [expect.stringContaining("A bug in a detector")],
  });
  expect(named(await app.findings())).toEqual(["globex duplicate_subscription"]);

  app.mend();
  expect((await app.scanAlone()).status).toBe("complete");
  expect(await app.findings()).toHaveLength(2);
});

test("a step waits for the outermost commit, and goes with a savepoint that is rolled back", async () => {
  const { inspector } = await startDriftApp({ worker: false });
  const ran = [];
  const note = (tx, name) => tx.afterCommit(async () => void ran.push(name));

  await transact(inspector, async (tx) => {
    await transact(tx, async (inner) => note(inner, "kept"));
    const undone = transact(tx, async (inner) => {
      note(inner, "undone");
      throw new Error("Rolled back");
    });
    await expect(undone).rejects.toThrow("Rolled back");
    expect(ran).toEqual([]);
  });

  expect(ran).toEqual(["kept"]);
});
