import Stripe from "stripe";
import { onTestFinished } from "vitest";
import { startSimulator } from "#scripts/simulator/simulator.ts";

export const DAY = 86_400;
export const START = Date.UTC(2026, 3, 1) / 1000;
export const onDay = (days) => new Date((START + days * DAY) * 1000);

/** A simulator with two prices, a clock that moves only when told, and the real SDK aimed at it. */
export async function setUp(options = {}) {
  let seconds = START;
  const simulator = await startSimulator({ now: () => new Date(seconds * 1000), ...options });
  onTestFinished(() => simulator.close());

  const { billing, webhooks } = simulator;
  billing.addPrice({ id: "price_pro", product: "prod_pro", lookupKey: "pro", amount: 2000 });
  billing.addPrice({ id: "price_team", product: "prod_team", amount: 6000, features: ["sso"] });

  const connect = (key) =>
    new Stripe(key, {
      host: "127.0.0.1",
      port: new URL(simulator.url).port,
      protocol: "http",
      maxNetworkRetries: 0,
      telemetry: false,
    });

  return {
    ...simulator,
    connect,
    stripe: connect(simulator.secretKey),
    passDays(days) {
      seconds += days * DAY;
    },
    takeTypes: () => webhooks.take().map((event) => event.type),
    subscriber(terms = {}) {
      const customer = billing.createCustomer({ email: "payer@example.com" }).id;
      const { id } = billing.subscribe({ customer, price: "price_pro", ...terms });
      webhooks.take();

      return { customer, id };
    },
  };
}

export async function setUpSubscriber(terms = {}) {
  const simulator = await setUp();
  const { id, customer } = simulator.subscriber(terms);
  const read = () => simulator.stripe.subscriptions.retrieve(id, { expand: ["latest_invoice"] });

  return { ...simulator, id, customer, read };
}
