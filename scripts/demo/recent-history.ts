import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { decide } from "#app/features/decisions/decide.server.ts";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { reconcileUnattended } from "#app/features/drift/repair/jobs.server.ts";
import { ascending, groupBy } from "#app/platform/lib/groups.ts";
import { DAY, SECOND } from "#app/platform/lib/instants.ts";
import { type Random, seededRandom } from "#scripts/simulator/random.ts";
import type { StripeEvent } from "#scripts/simulator/simulator.ts";
import { type Scene, settle } from "./scene.ts";

/** As far back as the charts go. */
const DAYS_SHOWN = 14;

/** The rest come in by the import alone, which keeps the start short. */
const ORDINARY_WITH_HISTORY = 80;

const ACCOUNTS_CHECKED_A_DAY = 25;

/** Single sign-on has no gate on purpose, so that the Coverage page has something to call out. */
const GATES = [
  { feature: "dashboards", gate: "dashboard-page" },
  { feature: "export", gate: "export-route" },
  { feature: "export", gate: "export-job" },
  { feature: "projects", gate: "create-project", usage: 2 },
  { feature: "seats", gate: "invite-member", usage: 1 },
];

const timeOf = ({ created }: StripeEvent): Date => new Date(created * SECOND);

const customerOf = ({ data: { object } }: StripeEvent): unknown =>
  object.object === "customer" ? object.id : object.customer;

/** Delivers two weeks of events at their own times, amid the product's checks. */
export async function stageRecentHistory(scene: Scene): Promise<void> {
  const random = seededRandom(1);
  const recent = takeRecentEvents(scene);
  const days = groupBy(recent, (event) => timeOf(event).toDateString());

  for (const events of days.values()) {
    const endOfDay = new Date(Math.max(...events.map(({ created }) => created)) * SECOND);

    await withoutProduct(scene, async () => {
      await deliverAtTheirTimes(scene, events);
      await scene.clock.during(endOfDay, () => settle(scene));
    });
    await scene.clock.during(endOfDay, async () => {
      await compareDrifting(scene, events);
      await askAsTheProductWould(scene, random);
    });
  }

  markMissedByProduct(scene, recent);
}

/** So that Stripe lists them as not delivered, and there is something to send to the product. */
function markMissedByProduct({ samples }: Scene, events: StripeEvent[]): void {
  for (const { productRow } of samples.filter(({ missedByProduct }) => missedByProduct)) {
    const own = events.filter((event) => customerOf(event) === productRow?.stripeCustomerId);
    const last = own.filter(({ created }) => created === own.at(-1)?.created);

    for (const event of last) event.pending_webhooks = 1;
  }
}

/** Those of one second go together, as Stripe sends them, and so share a read. */
async function deliverAtTheirTimes({ stripe, clock }: Scene, events: StripeEvent[]): Promise<void> {
  for (const [second, burst] of groupBy(events, ({ created }) => created)) {
    await clock.during(new Date(second * SECOND), () =>
      Promise.all(burst.map((event) => stripe.webhooks.deliver(event))),
    );
  }
}

/** Spares a comparison after every event. The import makes them all, at a fraction of the cost. */
async function withoutProduct({ inspector }: Scene, work: () => Promise<void>): Promise<void> {
  const { settings } = inspector;
  const { PRODUCT_DATABASE_URL } = settings;

  settings.PRODUCT_DATABASE_URL = undefined;
  await work();
  settings.PRODUCT_DATABASE_URL = PRODUCT_DATABASE_URL;
}

/** The samples that drift are compared on the day of their events, so their findings have an age. */
async function compareDrifting(
  { inspector, samples }: Scene,
  events: StripeEvent[],
): Promise<void> {
  const customers = new Set(events.map(customerOf));

  for (const { id, scenario, productRow } of samples) {
    const drifts = REPAIRABLE_KINDS.some((kind) => scenario?.expect.findings?.includes(kind));
    if (drifts && customers.has(productRow?.stripeCustomerId ?? "")) {
      await reconcileUnattended(inspector, await catalogInForce(inspector), id);
    }
  }
}

function takeRecentEvents({ inspector, stripe, samples }: Scene): StripeEvent[] {
  const importedOnly = new Set<unknown>(
    samples
      .filter(({ scenario }) => !scenario)
      .slice(ORDINARY_WITH_HISTORY)
      .flatMap(({ productRow }) => productRow?.stripeCustomerId ?? []),
  );
  const isLeftOut = (event: StripeEvent): boolean =>
    inspector.now().getTime() - timeOf(event).getTime() > DAYS_SHOWN * DAY ||
    Object.values(event.data.object).some((value) => importedOnly.has(value));

  stripe.webhooks.forget(stripe.webhooks.pending().filter(isLeftOut));
  return stripe.webhooks.take().sort(ascending(({ created }) => created));
}

async function askAsTheProductWould({ inspector, samples }: Scene, random: Random): Promise<void> {
  const ordinary = samples.filter(({ scenario }) => !scenario).slice(0, ORDINARY_WITH_HISTORY);

  await Promise.all(
    random
      .shuffle(ordinary)
      .slice(0, ACCOUNTS_CHECKED_A_DAY)
      .map(async ({ id, productRow }) => {
        // A payer whom no event has announced yet would be denied for the demo's sake alone.
        const isUnannounced =
          productRow?.stripeCustomerId && !(await lookUpRecord(inspector, id)).record;
        if (isUnannounced) return;
        for (const asked of random.shuffle(GATES).slice(0, 3)) await decide(inspector, id, asked);
      }),
  );
}
