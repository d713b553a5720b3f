import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startWriting } from "../repair/writing.ts";

test("with no known rule for retries, a late payer's row is left alone and nothing is promised", async () => {
  const app = await startWriting({ section: { past_due: "unknown" } });
  const payers = [await app.payer("open"), await app.payer("locked")];
  app.clock.advance(31 * DAY);
  for (const { subscription } of payers)
    app.billing.renew(subscription.id, { payment: { declines: "expired_card" } });
  await app.product.put("locked", { plan: "free", status: "past_due" });
  await app.deliver();

  // During our own grace, then after it.
  for (const days of [1, 7]) {
    await app.pass(days * DAY);
    await app.compare();
    expect(await app.unresolvedFindings()).toEqual([]);

    for (const account of ["open", "locked"]) {
      const { body } = await app.api.get(`/accounts/${account}/diagnosis?feature=export`);
      expect(body.summary).toContain(`is ${account} in your app now. We do not know what`);
      expect(body.reply).not.toContain("You keep");
      expect(/waiting on a payment|You get/.test(body.reply)).toBe(account === "locked");
      expect(await app.writes(account)).toEqual([]);
    }
  }
});

test("a kind that the mapping has not proved is a question, and is never written by itself", async () => {
  const unconfirmed = ["paid_but_locked", "access_without_payment", "override_not_applied"];
  const app = await startWriting({ section: { unconfirmed } });
  const { subscription } = await app.payer("leak");
  app.billing.cancel(subscription.id);
  for (const account of ["locked", "unlocked"]) await app.product.put(account);
  await app.buy("locked");
  await app.unlock("unlocked");
  await app.pass();

  for (const [account, kind] of [
    ["locked", "paid_but_locked"],
    ["leak", "access_without_payment"],
    ["unlocked", "override_not_applied"],
  ]) {
    const edit = expect.stringContaining(`remove \`${kind}\` from \`product.unconfirmed\``);
    expect(await app.finding(account)).toMatchObject({ kind, confirmed: false, doubt: { edit } });
    expect(await app.writes(account)).toEqual([]);
  }
});
