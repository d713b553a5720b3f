import { describe, expect, test } from "vitest";
import { writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import { raiseFindings } from "#app/features/findings/lifecycle.server.ts";
import { countBySource } from "#app/pages/home/account-counts.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { productGrants } from "#db/schema/product.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";

const REASON = "AppSumo <b>deal</b>";
const TRIAL = { kind: "trial", reason: null };

async function start(options) {
  const app = await startApp(options);
  await app.api.put("/accounts/acme", {});

  return {
    ...app,
    diagnosis: async (feature = "") =>
      (await app.api.get(`/accounts/acme/diagnosis?feature=${feature}`)).body,

    /** Stores what a comparison would copy from the product's row. */
    async declare(grant = {}) {
      const lifetime = { kind: "external", plan: "pro", quantity: 1, reason: REASON, until: null };
      await transact(app.inspector, async (tx) => {
        const grants = [{ ...lifetime, ...grant }];
        await tx.db.insert(productGrants).values({ accountId: "acme", grants });
        await writeEntitlements(tx, ["acme"], { kind: "scan" });
      });
      await app.settle();
    },
  };
}

function expectNoAccusation({ summary, reply, action }) {
  expect(`${summary} ${reply}`).not.toMatch(/could not find a payment|never paid/i);
  expect(reply).not.toContain("AppSumo");
  expect(action?.type).not.toBe("repair");
}

test("a lifetime customer has the source `external` wherever a program asks", async () => {
  const receiver = await startReceiver();
  const app = await start({
    env: { ENTITLEMENT_WEBHOOK_URL: receiver.url, ENTITLEMENT_WEBHOOK_SECRET: SIGNING_SECRET },
  });
  await app.declare();
  const external = { plan: "pro", source: "external" };

  const decision = await app.check("acme", "export");
  expect(decision).toMatchObject({ ...external, allowed: true });
  expect((await app.api.get(`/decisions/${decision.decisionId}`)).body.source).toBe("external");
  expect((await app.api.get("/accounts/acme")).body).toMatchObject({
    ...external,
    grantedBy: REASON,
  });
  expect((await app.api.get("/accounts?source=external")).body.data).toMatchObject([
    { id: "acme" },
  ]);
  expect(receiver.bodies.at(-1).data).toMatchObject(external);
  expect(await countBySource(app.inspector)).toMatchObject([{ source: "external", accounts: 1 }]);

  expect(
    await app.inspector.postgres`
    select source, inspector.allowed('acme', 'export') from inspector.current_entitlements
    where feature = 'export'`,
  ).toEqual([{ source: "external", allowed: true }]);

  const flag = await fetch(`${app.url}/ofrep/v1/evaluate/flags/export`, {
    method: "POST",
    headers: { "X-API-Key": await app.keyFor("app") },
    body: JSON.stringify({ context: { targetingKey: "acme" } }),
  });
  expect(await flag.json()).toMatchObject({ value: true, variant: "external" });
});

test("support sees why a lifetime customer has the plan, and the customer's reply does not say", async () => {
  const app = await start();
  await app.declare();
  const support = await signedIn(app, "support");

  const { text } = await support.get("/accounts/acme");
  expect(text).toContain("Has Pro from outside Stripe");
  expect(text).toContain("AppSumo &lt;b&gt;deal&lt;/b&gt;");
  expect((await support.load("/accounts/acme")).body.lanes).toMatchObject([{ label: "External" }]);

  const [general, beyondThePlan] = [await app.diagnosis(), await app.diagnosis("sso")];
  expect(general).toMatchObject({
    cause: "granted_elsewhere",
    summary: expect.stringContaining(REASON),
  });
  expect(beyondThePlan.cause).toBe("not_in_plan");
  expect(beyondThePlan.evidence).toContainEqual(expect.stringContaining(REASON));
  for (const diagnosis of [general, beyondThePlan]) expectNoAccusation(diagnosis);
});

test("a grant that our record has not caught up with is not blamed on a webhook", async () => {
  const app = await start();
  const grants = [{ kind: "external", plan: "pro", quantity: 1, reason: REASON, until: null }];
  await app.inspector.db.insert(productGrants).values({ accountId: "acme", grants });

  expect((await app.diagnosis("export")).cause).toBe("granted_elsewhere");
});

test("a grant of a plan that we cannot read gives nothing, and accuses nobody", async () => {
  const app = await start({ catalog: `${CATALOG}policy: { default_plan: null }` });
  await app.declare({ plan: null });

  expect(await app.check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "not_in_plan",
  });
  expect((await app.api.get("/accounts/acme")).body.grantedBy).toBe(REASON);

  const diagnosis = await app.diagnosis("export");
  expect(diagnosis).toMatchObject({
    cause: "granted_elsewhere",
    summary: expect.stringContaining(REASON),
  });
  expectNoAccusation(diagnosis);
});

test("a year's gift ends by the clock, and an older cancellation is not blamed", async () => {
  const app = await start();
  const { subscription } = await app.buy("acme");
  app.billing.cancel(subscription.id);
  await app.deliver();
  const until = app.clock.in(365 * DAY);
  await app.declare({ until });
  expect(await app.check("acme", "export")).toMatchObject({ source: "external", until });

  app.clock.advance(365 * DAY);
  expect(await app.check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "grant_ended",
    message: "Export CSV is not available because your plan has reached its end date.",
  });
  expect((await app.api.get("/accounts/acme")).body.grantedBy).toBeNull();
  expect((await app.diagnosis()).cause).toBe("grant_ended");
});

describe("a trial that the product keeps", () => {
  test("is named while it runs, and dated once it has ended", async () => {
    const app = await start();
    await app.declare({ ...TRIAL, until: app.clock.in(3 * DAY) });

    expect((await app.check("acme", "export")).source).toBe("trial");
    const running = await app.diagnosis();
    expect(running.cause).toBe("has_access");
    expect(running.evidence).toContainEqual(expect.stringContaining("keeps a trial of Pro"));

    app.clock.advance(3 * DAY);
    expect(await app.diagnosis()).toMatchObject({
      cause: "trial_ended",
      reply: expect.stringMatching(/Your trial ended on \w+ \w+,? \d{4}\./),
    });
  });

  test("does not explain the end of a subscription that came after it", async () => {
    const app = await start();
    await app.declare({ ...TRIAL, until: app.clock.in(DAY) });
    app.clock.advance(2 * DAY);
    const { subscription } = await app.buy("acme");
    app.billing.cancel(subscription.id);
    await app.deliver();

    expect((await app.check("acme", "export")).reason).toBe("canceled");
  });

  test("is named when the product's row has only the status", async () => {
    const app = await startWithProduct();
    await app.product.put("acme", { plan: "pro", status: "trialing" });
    await app.api.put("/accounts/acme", {});

    const { body } = await app.api.get("/accounts/acme/diagnosis?feature=export");
    expect(body).toMatchObject({
      cause: "granted_elsewhere",
      summary: expect.stringContaining("keeps a trial"),
    });
    expectNoAccusation(body);
  });
});

test("an account with an unconfirmed finding is asked, not accused, until somebody confirms it", async () => {
  const app = await start();
  const question = {
    accountId: "acme",
    kind: "access_without_payment",
    subject: "",
    summary: "The product gives LIFETIME.",
    values: {},
    revenue: {},
    doubt: { value: "LIFETIME", edit: "Return `granted_by`." },
  };
  const [{ id }] = await transact(app.inspector, (tx) => raiseFindings(tx, [question]));

  const diagnosis = await app.diagnosis("export");
  expect(diagnosis.cause).toBe("unconfirmed_access");
  expect(diagnosis.evidence).toContainEqual(expect.stringContaining("LIFETIME"));
  expectNoAccusation(diagnosis);

  await app.api.post(`/drift/${id}/confirm`, { reason: "We never sold such a deal" });
  expect((await app.diagnosis("export")).cause).toBe("never_paid");
});
