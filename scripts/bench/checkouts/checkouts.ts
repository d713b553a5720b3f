import type { Simulator } from "#scripts/simulator/simulator.ts";
import { signatureOf } from "#scripts/simulator/webhooks/post.ts";
import type { Benchmark } from "../benchmark.ts";
import { onConnections, postRequest } from "../connection.ts";
import { count, ratio } from "../report.ts";
import { alternate, median } from "../statistics.ts";
import { buyPro, startStripe } from "../stripe.ts";
import { waitUntil } from "../wait.ts";
import { type Receiver, type Sale, startInspector, startPeer } from "./receivers.ts";

const CHECKOUTS = 1000;
const SENDERS = 16;
const ROUNDS = 5;

interface Round {
  eventsPerSecond: number;
  readsPerCheckout: number;
}

export const checkoutsBenchmark: Benchmark = {
  name: "checkouts",
  title: `${count(CHECKOUTS)} checkouts from ${SENDERS} senders, against @supabase/stripe-sync-engine`,

  async run(rig) {
    const stripe = await startStripe(rig);
    const inspector = await startInspector(rig, stripe);
    const peer = await startPeer(rig, stripe);

    const contenders = {
      theirs: () => burstOfCheckouts(stripe, peer),
      ours: () => burstOfCheckouts(stripe, inspector),
    };
    rig.progress(`Warming up, then ${ROUNDS} rounds`);
    await alternate(1, contenders);
    const { ours, theirs } = await alternate(ROUNDS, contenders);

    const rate = (of: Round[]): number => median(of.map((round) => round.eventsPerSecond));
    const reads = (of: Round[]): number => median(of.map((round) => round.readsPerCheckout));
    const rateRatio = rate(ours) / rate(theirs);

    return [
      { what: "The peer", measured: `${count(rate(theirs))} events a second` },
      { what: "Entitlement Inspector", measured: `${count(rate(ours))} events a second` },
      {
        what: "Rate against the peer",
        measured: ratio(rateRatio),
        target: { text: "at least 1.0x (aim: 2x)", isMet: rateRatio >= 1 },
      },
      {
        what: "Stripe reads a checkout",
        measured: `${reads(ours).toFixed(2)} (the peer: ${reads(theirs).toFixed(2)})`,
        target: { text: "at most 2", isMet: reads(ours) <= 2 },
      },
    ];
  },
};

/** Timed from the first delivery until every event has been acted on. */
async function burstOfCheckouts(stripe: Simulator, receiver: Receiver): Promise<Round> {
  const sales = Array.from({ length: CHECKOUTS }, (): Sale => {
    const account = crypto.randomUUID();
    return { account, subscriptionId: buyPro(stripe, account).subscription.id };
  });

  // Forgotten, so that the product's catch-up does not fetch the events meant for the peer.
  const requests = stripe.webhooks.forget().map((event) => {
    const body = JSON.stringify(event);
    const signature = signatureOf(body, stripe.webhookSecret);
    return postRequest("/webhooks/stripe", `Stripe-Signature: ${signature}`, body);
  });
  const unsent = requests.values();
  stripe.reads.reset();

  const startedAt = performance.now();
  await onConnections(receiver.url, SENDERS, async (connection) => {
    for (const request of unsent) {
      const { status, body } = await connection.send(request);
      if (status !== 200) throw new Error(`A webhook was answered ${status}: ${body}`);
    }
  });
  await waitUntil("every event", async () => !(await receiver.isBusy()), { everyMs: 20 });
  const seconds = (performance.now() - startedAt) / 1000;

  const granted = await receiver.countGranted(sales);
  if (granted !== CHECKOUTS) throw new Error(`Only ${granted} of ${CHECKOUTS} buyers have access.`);

  return {
    eventsPerSecond: requests.length / seconds,
    readsPerCheckout: stripe.reads.count() / CHECKOUTS,
  };
}
