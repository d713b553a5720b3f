import { isNotNull, sql } from "drizzle-orm";
import { syncAccount } from "#app/core/accounts/sync.server.ts";
import { queueProcessing } from "#app/features/webhooks/process.server.ts";
import { RETRY_FOR } from "#app/features/webhooks/retry-schedule.ts";
import { HOUR, later, SECOND } from "#app/platform/lib/instants.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { JOB_SCHEMA } from "#db/job-queue.ts";
import { events } from "#db/schema/events.ts";
import { priceId } from "./population/catalogue.ts";
import type { SampleAccount } from "./population/sample-account.ts";
import { type Scene, settle } from "./scene.ts";

const UPGRADES_IN_OUTAGE = 4;

const readsOf = ({ productRow }: SampleAccount): string =>
  `customer=${productRow?.stripeCustomerId}`;

/** What goes wrong after the import: lost events, an outage, and a customer that cannot be read. */
export async function stageWebhookFailures(scene: Scene): Promise<void> {
  const { inspector, stripe, samples } = scene;

  for (const { later: next } of samples) {
    if (!next || next.delivery === "fails") continue;
    next.act(stripe.billing);
    // Forgotten rather than dropped, or catch-up would fix it before anyone had looked.
    if (next.delivery === "dropped") stripe.webhooks.forget();
    await stripe.webhooks.flush();
  }
  await settle(scene);

  await stageOutage(scene);

  for (const sample of samples.filter(({ stripeUnreachable }) => stripeUnreachable)) {
    // Enough to be seen a few times, and not so many that it keeps every scan incomplete.
    stripe.faults.fail("server_error", { match: readsOf(sample), times: 4 });
    await syncAccount(inspector, SYSTEM, sample.id);
  }
}

/** An outage that outlasted every retry, so that its events wait for someone to replay them. */
async function stageOutage(scene: Scene): Promise<void> {
  const { inspector, stripe, clock, samples } = scene;

  const began = later(inspector.now(), -RETRY_FOR - HOUR);

  for (const sample of samples.filter((one) => one.later?.delivery === "fails")) {
    stripe.faults.fail("server_error", { match: readsOf(sample) });
    stripe.billing.at(began, () => sample.later?.act(stripe.billing));
  }
  for (const sample of samples.filter(wasOnProMonthly(scene, began)).slice(0, UPGRADES_IN_OUTAGE)) {
    stripe.faults.fail("rate_limit", { match: readsOf(sample) });
    const upgrade = { price: priceId("team"), quantity: 6 };
    const subscription = sample.productRow?.stripeSubscriptionId ?? "";
    stripe.billing.at(began, () => stripe.billing.changePlan(subscription, upgrade));
  }

  await clock.during(began, async () => {
    await stripe.webhooks.flush();
    await settle(scene);
  });

  const retrying = await inspector.db.select().from(events).where(isNotNull(events.nextRetryAt));
  await queueProcessing(inspector, retrying);
  await settle(scene);
  // The first retries are still to come, and would find Stripe well again.
  await inspector.db.execute(
    sql`delete from ${sql.identifier(JOB_SCHEMA)}._private_jobs where key like 'process_events:retry:%'`,
  );
  stripe.faults.clear();
}

const wasOnProMonthly =
  ({ stripe }: Scene, time: Date) =>
  ({ scenario, productRow: row }: SampleAccount): boolean => {
    if (scenario || row?.subscriptionStatus !== "active" || !row.stripeSubscriptionId) return false;
    const { created, lines } = stripe.billing.findInvoice(row.stripeSubscriptionId);
    const [line, ...others] = lines.data;
    const isFromBefore = created * SECOND < time.getTime();
    return (
      isFromBefore && others.length === 0 && line?.pricing?.price_details.price === priceId("pro")
    );
  };
