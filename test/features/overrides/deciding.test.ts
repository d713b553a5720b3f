import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startReaching } from "#test/features/reach/setup.ts";
import { startWithAccount } from "./setup.ts";

test("an approver can shorten a request, but not lengthen it or end it before it begins", async () => {
  const app = await startWithAccount();
  const approve = ({ id }, body) => app.api.post(`/overrides/${id}/approve`, body);
  const request = await app.grant("support", { plan: "pro", expiresAt: app.inDays(30) });

  for (const [body, words] of [
    [{ expiresAt: app.inDays(31) }, "only shorten"],
    [{ expiresAt: app.inDays(-1) }, "in the past"],
    [{ expiresAt: app.inDays(1), hours: 1 }, "not both"],
  ]) {
    expect((await approve(request, body)).body.error.message).toContain(words);
  }
  expect(await app.statusOf(request)).toBe("pending_approval");

  app.clock.advance(DAY);
  expect((await approve(request, { hours: 72 })).body).toMatchObject({
    id: request.id,
    expiresAt: app.inDays(3),
    requestedExpiresAt: request.expiresAt,
  });
  expect((await app.check("acme", "export")).until).toBe(app.inDays(3));

  const extension = (await app.extend("support", request, 40)).body;
  const tooEarly = await approve(extension, { expiresAt: app.inDays(2) });
  expect(tooEarly.body.error.message).toContain("Reject it instead");
  expect((await approve(extension, { hours: 24 })).body.expiresAt).toBe(app.inDays(4));

  const terms = { accounts: ["acme", "globex"], feature: "sso", reason: "Pilot", hours: 720 };
  await app.api.put("/accounts/globex", {});
  const { data, batch } = (await app.as("support").post("/overrides/bulk", terms)).body;
  await approve(data[0], { expiresAt: app.inDays(5) });
  const shortened = { status: "active", expiresAt: app.inDays(5) };
  expect(await app.listed(`batch=${batch}`)).toMatchObject([shortened, shortened]);
});

test("an approver sees what is owed, and the unlocks that came before", async () => {
  const app = await startWithAccount();
  const { subscription } = await app.buy("acme");
  app.billing.renew(subscription.id, { payment: "fails" });
  await app.deliver();

  const first = await app.grant("admin", { plan: "pro" });
  await app.extend("admin", first, 3);
  await app.grant("admin", { feature: "sso", expiresAt: app.inDays(1) });
  app.clock.advance(60 * DAY);
  const { id } = await app.grant("support", { plan: "pro", expiresAt: app.inDays(30) });

  const { body } = await app.api.get(`/overrides/${id}/background`);
  expect(body).toMatchObject({
    billing: { plan: "Free", status: "past_due", problem: "Their last payment failed." },
    unlocks: 2,
    unlockedHours: 72,
    earlier: [{ status: "expired" }, { status: "expired" }],
  });
  expect(body.billing.owed).toEqual([{ amount: body.billing.lastPayment.amount, currency: "usd" }]);
  expect((await app.api.get("/overrides/nothing/background")).status).toBe(404);
});

test("the unlock dialog starts from what each customer has lost, and knows of a waiting request", async () => {
  const app = await startReaching("unlocks");
  const choices = async (query) => (await app.support.load(`/overrides/actions?${query}`)).body;

  app.billing.cancel((await app.subscribe("canceled", {}, "price_team")).subscription.id);
  app.billing.changePlan((await app.subscribe("downgraded", {}, "price_team")).subscription.id, {
    price: "price_pro",
  });
  await app.subscribe("locked", { plan: "free" }, "price_team");
  await app.register("free");
  await app.register("expired");
  await app.grant("expired", { plan: "team" });
  await app.deliver();
  app.clock.advance(25 * 60 * 60 * 1000);

  for (const [query, plan, why] of [
    ["account=canceled", "team", "subscription has ended"],
    ["account=canceled&feature=export", "team", "subscription has ended"],
    ["account=downgraded", "team", "last 30 days"],
    ["account=locked", "team", "by our record"],
    ["account=expired", "team", "has run out"],
    ["account=free&feature=sso", "team", "only a whole plan"],
  ]) {
    expect((await choices(query)).suggestion, query).toEqual({
      effect: { type: "plan", plan },
      why: expect.stringContaining(why),
    });
  }
  for (const query of ["account=free", "account=nobody", ""])
    expect((await choices(query)).suggestion).toBeNull();

  await app.grant("free", { plan: "pro", hours: 720 });
  expect((await choices("account=free")).open).toMatchObject([{ status: "pending_approval" }]);
});
