import { expect, test } from "vitest";
import { DAY, onDay, START, setUp, setUpSubscriber } from "./setup.ts";

test("a scheduled start has no subscription until its day", async () => {
  const { billing, stripe, passDays } = await setUp();
  const customer = billing.createCustomer().id;
  const { id } = billing.scheduleStart({ customer, price: "price_team", startsAt: onDay(9) });
  const scheduled = async (expand) =>
    (await stripe.subscriptionSchedules.list({ customer, scheduled: true, expand })).data;

  expect(await scheduled()).toMatchObject([
    { subscription: null, phases: [{ items: [{ price: "price_team" }] }] },
  ]);
  expect((await scheduled(["data.phases.items.price"]))[0].phases[0].items[0].price.product).toBe(
    "prod_team",
  );
  await expect(scheduled(["data.phases.items.price.product"])).rejects.toThrow("4 levels");

  passDays(9);
  billing.advanceSchedule(id);
  expect(await scheduled()).toEqual([]);
  expect((await stripe.subscriptions.list()).data).toMatchObject([
    { schedule: id, start_date: START + 9 * DAY, status: "active" },
  ]);
});

test("a scheduled downgrade renews at the new price, and is released a period later", async () => {
  const { billing, id, read, passDays, takeTypes } = await setUpSubscriber({ price: "price_team" });
  const schedule = billing.scheduleChange(id, { price: "price_pro" }).id;
  expect(await read()).toMatchObject({
    schedule,
    items: { data: [{ price: { id: "price_team" } }] },
  });

  passDays(30);
  billing.advanceSchedule(schedule);
  expect((await read()).latest_invoice).toMatchObject({
    billing_reason: "subscription_cycle",
    total: 2000,
  });

  billing.advanceSchedule(schedule);
  expect(await read()).toMatchObject({ schedule: null, status: "active" });
  expect(takeTypes().filter((type) => type.startsWith("subscription_schedule"))).toEqual(
    ["created", "updated", "released"].map((what) => `subscription_schedule.${what}`),
  );
});

test.each([
  ["cancelSchedule", "canceled", "canceled"],
  ["cancel", "canceled", "canceled"],
  ["releaseSchedule", "released", "active"],
])("%s leaves the schedule %s and its subscription %s", async (action, scheduleStatus, status) => {
  const { billing, stripe, id, read } = await setUpSubscriber();
  const schedule = billing.scheduleChange(id, { price: "price_team" }).id;
  billing[action](id);

  expect((await stripe.subscriptionSchedules.retrieve(schedule)).status).toBe(scheduleStatus);
  expect((await read()).status).toBe(status);
});
