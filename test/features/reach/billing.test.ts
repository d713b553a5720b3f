import { expect, test } from "vitest";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { signedIn } from "#test/support/console.ts";
import { startReaching } from "./setup.ts";

const LOCKED = { plan: "free", status: "canceled" };

test("a sync opens a locked payer's row, and takes nothing unless that is accepted", async () => {
  const app = await startReaching("manual");
  await app.subscribe("locked", { ...LOCKED, quantity: 5 });
  const { subscription } = await app.subscribe("gone");
  await app.settle();
  app.billing.cancel(subscription.id);

  const opened = await app.sync("locked");
  expect(opened.before).toContain("Your app will give them Pro.");
  expect(opened.after).toContain("Your app now gives them Pro.");
  expect(await app.product.row("locked")).toMatchObject({ plan: "pro", quantity: 5 });

  const kept = await app.sync("gone");
  expect(kept.preview.differences[0].direction).toBe("lost");
  expect(kept.after).toContain("Our record was updated.");
  expect(kept.notices).toMatchObject([{ title: "Your app will still give them Pro", offer: {} }]);
  expect([kept.tone, await app.planOf("gone")]).toEqual(["warning", "pro"]);

  expect((await app.sync("gone", { accept: true })).after).toContain("now gives them Free");
  expect(await app.planOf("gone")).toBe("free");
});

test("after a payment of a moment ago the product's handler goes first, and the sync then finishes", async () => {
  const app = await startReaching("manual", { settleSeconds: 120 });
  const { subscription } = await app.subscribe("acme", LOCKED);

  const { before, after } = await app.sync("acme");
  for (const words of [before, after])
    expect(words).toContain("For now, your app gives them Free.");
  await app.runDelayedJobs();
  expect(await app.planOf("acme")).toBe("free");

  app.clock.advance(3 * MINUTE);
  await app.runDelayedJobs();
  expect(await app.planOf("acme")).toBe("pro");
  expect(await app.unresolvedFindings()).toEqual([]);

  // No write is promised that the follow-up would refuse.
  app.billing.cancel(subscription.id);
  expect((await app.sync("acme")).after).toContain("If it does not, use Repair.");
});

test("a link and a replay end in the row, and moving a customer asks about both accounts", async () => {
  const app = await startReaching("manual");
  const engineer = await signedIn(app, "engineer");
  await app.register("acme");
  await app.register("globex");
  const stray = app.billing.checkout({ price: "price_pro", email: "finance@example.com" });
  await app.deliver();

  const linked = await app.link("acme", stray.customer);
  expect(linked.before).toContain("Your app will give them Pro.");
  expect(linked.after).toBe("Customer linked to acme. Your app now gives them Pro.");
  expect(await app.planOf("acme")).toBe("pro");

  // Two accounts now claim the subscription, so each row is written only after its warning.
  const moved = await app.link("globex", stray.customer, { accept: true });
  expect(moved.notices).toMatchObject([
    {
      title: "Your app will still give globex Free",
      text: expect.stringContaining("another"),
      offer: {},
    },
    { title: "Your app will still give acme Pro", offer: {} },
  ]);
  expect(moved.after).toMatch(/now gives globex Pro.*now gives acme Free/);

  await app.subscribe("replayed", LOCKED);
  const [event] = (await app.api.get("/events?account=replayed&type=invoice.paid")).body.data;
  const replayed = await app.confirm(
    `/events/${event.id}`,
    ["preview", "replay"],
    {},
    { as: engineer },
  );
  expect(replayed.before).toContain("Your app will give them Pro.");
  expect(replayed.after).toContain("Your app now gives them Pro.");
  expect(await app.planOf("replayed")).toBe("pro");
});

test("the API's sync and link write the row only with `repair`, and never for the product's own key", async () => {
  const app = await startReaching("manual");
  await app.subscribe("acme", LOCKED);
  await app.register("globex");
  const { customer } = app.billing.checkout({ price: "price_team" });
  await app.deliver();

  expect((await app.as("app").post("/accounts/acme/sync", { repair: true })).status).toBe(403);
  expect((await app.api.post("/accounts/acme/sync")).body).not.toHaveProperty("rows");
  await app.runDelayedJobs();
  expect(await app.planOf("acme")).toBe("free");

  const synced = await app.api.post("/accounts/acme/sync", { repair: true });
  expect(synced.body.rows).toMatchObject([{ state: "repaired", has: "Pro" }]);

  await app.api.put("/accounts/globex", { stripeCustomerId: customer.id, repair: true });
  expect(await app.planOf("globex")).toBe("team");
});
