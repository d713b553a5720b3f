import type { Checkout } from "#scripts/simulator/billing/checkout.ts";
import { type Simulator, startSimulator } from "#scripts/simulator/simulator.ts";
import type { Rig } from "./rig.ts";

/** A simulator, in the benchmark's own process, that sells the paid plans of `inspector.yaml`. */
export async function startStripe(rig: Rig): Promise<Simulator> {
  const stripe = await startSimulator();
  rig.onEnd(stripe.close);

  const { billing } = stripe;
  billing.withoutEvents(() => {
    billing.addPrice({ id: "price_pro", product: "prod_pro", productName: "Pro", amount: 2000 });
    billing.addPrice({ id: "price_team", product: "prod_team", productName: "Team", amount: 5000 });
  });
  return stripe;
}

export const stripeSettings = (stripe: Simulator): Record<string, string> => ({
  STRIPE_API_BASE: stripe.url,
  STRIPE_SECRET_KEY: stripe.secretKey,
  STRIPE_WEBHOOK_SECRET: stripe.webhookSecret,
});

/** A new customer pays for the plan that includes `export`. Its five events wait for delivery. */
export const buyPro = ({ billing }: Simulator, account: string): Checkout =>
  billing.checkout({
    price: "price_pro",
    email: `${account}@example.com`,
    metadata: { account_id: account },
  });
