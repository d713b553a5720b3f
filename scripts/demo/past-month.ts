import { decide } from "#app/decisions/decide.server.ts";
import { lookUpRecord } from "#app/entitlements/records.server.ts";
import { ascending, groupBy } from "#app/values/groups.ts";
import { SECOND } from "#app/values/instants.ts";
import { seededRandom } from "#scripts/simulator/random.ts";
import { type Scene, settle } from "./scene.ts";

/** Events this close are delivered together, which keeps the start short. */
const BATCH_SECONDS = 6 * 3600;

const CHECKS_A_BATCH = 12;

/** Single sign-on has no gate on purpose, so that the Coverage page has something to call out. */
const GATES = [
  { feature: "dashboards", gate: "dashboard-page" },
  { feature: "dashboards", gate: "dashboard-page" },
  { feature: "export", gate: "export-route" },
  { feature: "export", gate: "export-job" },
  { feature: "projects", gate: "create-project", usage: 2 },
  { feature: "seats", gate: "invite-member", usage: 1 },
];

/** Delivers the last 30 days' events at about their own times, amid the product's checks. */
export async function stagePastMonth(scene: Scene): Promise<void> {
  const { inspector, stripe, clock, samples } = scene;
  const random = seededRandom(1);
  const ordinary = samples.filter(({ trouble }) => !trouble);

  const events = stripe.webhooks.take().sort(ascending(({ created }) => created));
  const batches = groupBy(events, ({ created }) => Math.floor(created / BATCH_SECONDS));

  for (const batch of batches.values()) {
    for (const event of batch) {
      const arrival = new Date(event.created * SECOND);
      const isLast = event === batch.at(-1);

      await clock.during(arrival, async () => {
        await stripe.webhooks.deliver(event);
        if (!isLast) return;
        await settle(scene);

        for (const { id } of random.shuffle(ordinary).slice(0, CHECKS_A_BATCH)) {
          const isKnown = (await lookUpRecord(inspector, id)).record !== null;
          if (isKnown)
            await Promise.all(
              random
                .shuffle(GATES)
                .slice(0, 3)
                .map((asked) => decide(inspector, id, asked)),
            );
        }
      });
    }
  }
}
