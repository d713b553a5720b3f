import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { signedIn } from "#test/support/console.ts";
import { startReaching } from "./setup.ts";

const everOpened = async ({ inspector }) =>
  (await inspector.postgres`select kind from inspector.findings`).map(({ kind }) => kind);

test.each(["manual", "unlocks"])(
  "in %s mode, an unlock and its end are in the row by the time of the answer",
  async (mode) => {
    const app = await startReaching(mode);
    await app.register("acme");
    const untouched = await app.product.row("acme");

    const granted = await app.grant("acme", { plan: "pro", zone: "Asia/Tokyo" });
    expect(await app.planOf("acme")).toBe("pro");
    expect(granted.before).toContain("Your app will give them Pro.");
    expect(granted.after).toMatch(/^Granted: Pro plan until .*\d\. Your app now gives them Pro\.$/);
    expect(granted.tone).toBeUndefined();

    await app.settle();
    const override = await app.overrideOf("acme");
    expect(override.reach).toBe("applied");

    const revoked = await app.revoke(override);
    expect(await app.product.row("acme")).toEqual(untouched);
    expect(revoked.before).toContain("Your app will give them Free.");
    expect(revoked.after).toBe("Revoked: Pro plan. Your app now gives them Free.");

    await app.settle();
    expect(await everOpened(app)).toEqual([]);
    const writes = await app.inspector
      .postgres`select actor from inspector.audit_entries where action = 'product.write_started'`;
    expect(writes.map(({ actor }) => actor)).toEqual([app.support.email, app.support.email]);
  },
);

test("in manual mode, each way of granting gets to the row, and the row is put back at the expiry", async () => {
  const app = await startReaching("manual");
  const admin = await signedIn(app, "admin");
  for (const account of ["approved", "listed", "also_listed", "stacked"])
    await app.register(account);
  await app.subscribe("blocked");

  const asked = await app.grant("approved", { plan: "team", hours: 720 });
  expect(asked.after).toContain("once it is approved in the console");
  expect(await app.planOf("approved")).toBe("free");
  const { id } = await app.overrideOf("approved");
  const approved = await app.onOverrides(
    ["previewApproval", "approve"],
    { id, hours: 24 },
    { as: admin },
  );
  expect(approved.after).toMatch(/^Shortened and approved: .* Your app now gives them Team\.$/);

  const block = await app.grant("blocked", { block: "all" }, { as: admin });
  expect(block.before).toContain("Your app will give them Free.");
  expect(await app.planOf("blocked")).toBe("free");

  await app.grant("stacked", { plan: "pro" });
  await app.grant("stacked", { plan: "team" });
  const stacked = (await app.api.get("/overrides?account=stacked")).body.data;
  const revoked = await app.revoke(stacked.find(({ effect }) => effect.plan === "team"));
  expect(revoked.before).toContain("will give them Pro");
  expect(await app.planOf("stacked")).toBe("pro");

  await app.settle();
  const list = { list: "listed\nalso_listed", plan: "pro", hours: 24, reason: "An outage" };
  await app.support.submit("/overrides/actions", "grantBulk", list);
  expect((await app.overrideOf("listed")).reach).toMatch(/pending|applied/);
  await app.settle();
  expect([await app.planOf("listed"), await app.planOf("also_listed")]).toEqual(["pro", "pro"]);
  expect(await everOpened(app)).toEqual([]);

  app.clock.advance(2 * DAY);
  await app.runDelayedJobs();
  const plans = await Promise.all(["approved", "listed", "stacked", "blocked"].map(app.planOf));
  expect(plans).toEqual(["free", "free", "free", "pro"]);
});

test("a row that we cannot explain is written only if the warning is accepted", async () => {
  const app = await startReaching("unlocks");
  for (const account of ["declined", "accepted", "forged"])
    await app.register(account, { plan: "pro", status: "active" });

  const declined = await app.grant("declined", { plan: "team" });
  expect(declined.notices).toMatchObject([
    { tone: "warning", title: "Your app will still give them Pro", offer: {} },
  ]);
  expect(declined).toMatchObject({
    tone: "warning",
    after: expect.stringContaining("still gives them Pro"),
  });

  await app.grant("accepted", { plan: "team" }, { accept: true });

  const stale = {
    account: "forged",
    plan: "team",
    hours: 1,
    reason: "A test",
    accepted: "forged: another warning",
  };
  const answer = await app.support.submit("/overrides/actions", "grant", stale);
  expect(answer.body.message).toContain("changed since the preview");

  await app.settle();
  expect(await Promise.all(["declined", "accepted", "forged"].map(app.planOf))).toEqual([
    "pro",
    "team",
    "pro",
  ]);
});

test("what cannot reach the row is said before the confirmation, and again after it", async () => {
  const [writable, readOnly] = await Promise.all([startReaching("manual"), startReaching()]);
  await Promise.all([writable.register("acme"), readOnly.register("acme")]);
  await writable.register("odd", { plan: "LIFETIME", status: "active" });
  await writable.api.put("/accounts/rowless", {});

  for (const [app, account, terms, words] of [
    [readOnly, "acme", { plan: "pro" }, "may only read its database"],
    [writable, "acme", { feature: "sso" }, "Grant a plan instead"],
    [writable, "acme", { plan: "pro", startsAt: writable.clock.in(DAY) }, "Use Repair"],
    [writable, "odd", { plan: "pro" }, '"LIFETIME"'],
    [writable, "rowless", { plan: "pro" }, "does not have this account"],
  ]) {
    const { before, after, tone, notices } = await app.grant(account, terms);
    expect([notices[0].tone, tone], words).toEqual(["warning", "warning"]);
    expect(before).toContain(words);
    expect(after).toContain(words);
  }
  expect([
    await writable.planOf("acme"),
    await readOnly.planOf("acme"),
    await writable.planOf("odd"),
  ]).toEqual(["free", "free", "LIFETIME"]);
});

test("an unlock gets to the row while Stripe is down, and after the product's database was", async () => {
  const app = await startReaching("manual");
  await app.subscribe("payer");
  await app.register("acme");

  app.stripe.faults.fail("unauthorized");
  expect((await app.grant("payer", { plan: "team" })).after).toContain("now gives them Team");
  app.stripe.faults.clear();

  await app.product.run("alter table users rename to away");
  const { before, after, tone } = await app.grant("acme", { plan: "pro" });
  expect(before).toContain("We cannot tell what your app gives them");
  expect([tone, after]).toEqual(["warning", expect.stringContaining("We keep trying")]);

  await app.product.run("alter table away rename to users");
  await app.runDelayedJobs({ allowFailures: true });
  expect(await app.planOf("acme")).toBe("pro");
});

test("in manual mode the API writes the row only when `repair` says so", async () => {
  const app = await startReaching("manual");
  await app.register("plain");
  await app.register("repaired");
  const terms = { plan: "pro", hours: 24, reason: "A test" };

  const plain = await app.api.post("/overrides", { account: "plain", ...terms });
  const repaired = await app.api.post("/overrides", {
    account: "repaired",
    ...terms,
    repair: true,
  });
  expect(repaired.body).toMatchObject({
    reach: "applied",
    rows: [{ state: "repaired", has: "Pro" }],
  });

  await app.runDelayedJobs();
  expect(plain.body).not.toHaveProperty("rows");
  expect(await app.planOf("plain")).toBe("free");

  const revoked = await app.api.delete(`/overrides/${repaired.body.id}`, {
    reason: "Done",
    repair: true,
  });
  expect(revoked.body).toMatchObject({ status: "revoked", rows: [{ has: "Free" }] });
});

test("a confirmation that is sent three times at once makes one override and one loan", async () => {
  const app = await startReaching("unlocks");
  await app.register("acme");
  const form = { account: "acme", plan: "pro", hours: 24, reason: "A test", key: "one" };

  const answers = await Promise.all(
    [1, 2, 3].map(() => app.support.submit("/overrides/actions", "grant", form)),
  );
  for (const { body } of answers) expect(body.message).toMatch(/Your app (now )?gives them Pro\.$/);

  await app.settle();
  await app.revoke(await app.overrideOf("acme"));
  expect(await app.planOf("acme")).toBe("free");
});

test("a write that the product's database refuses is not announced as made", async () => {
  const app = await startReaching("manual");
  await app.register("acme");
  await app.product.run("alter table users add constraint no_team check (plan <> 'team')");

  const { after, tone } = await app.grant("acme", { plan: "team" });

  expect([tone, after]).toEqual([
    "warning",
    expect.stringMatching(/still gives them Free.*no_team/),
  ]);
});
