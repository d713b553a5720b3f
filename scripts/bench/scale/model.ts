import { type Product, startProduct } from "#scripts/bench/product.ts";
import type { Rig } from "#scripts/bench/rig.ts";
import { startStripe } from "#scripts/bench/stripe.ts";
import { accountId, CYCLE, foundCompany } from "./company.ts";

const QUESTIONS = [
  { feature: "dashboards", gate: "dashboard-page" },
  { feature: "dashboards", gate: "dashboard-api" },
  { feature: "export", gate: "export-button" },
  { feature: "export", gate: "export-job" },
  { feature: "sso", gate: "sso-settings" },
  { feature: "projects", gate: "new-project", usage: 2 },
  { feature: "seats", gate: "invite", usage: 1 },
];

/** The last is too long for support to grant, and so waits for approval. */
const UNLOCK_HOURS = [24, 60, 100, 120, 150, 2000];

/** A small installation whose every row the product itself has written. It is left stopped. */
export async function buildModel(rig: Rig): Promise<Product> {
  const stripe = await startStripe(rig);
  const env = await foundCompany(rig, stripe, { accounts: CYCLE, withEvents: true });
  const product = await startProduct(rig, stripe, { env });
  await product.settle();

  stripe.webhooks.addEndpoint({ url: `${product.url}/webhooks/stripe` });
  await stripe.webhooks.flush();
  await product.settle();

  const key = await product.createKey("support");
  const post = async (path: string, body: object): Promise<void> => {
    const response = await fetch(`${product.url}/api/v1/${path}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${key}` },
      body: JSON.stringify(body),
    });
    const answer = await response.text();
    if (!response.ok) throw new Error(`POST ${path} was refused: ${answer}`);
  };

  for (const [index, hours] of UNLOCK_HOURS.entries()) {
    const account = accountId(CYCLE - 6 - index * 40);
    await post("overrides", { account, plan: "team", hours, reason: "While we look into it" });
  }
  for (let index = 0; index < CYCLE; index += 1) {
    const overrun = index % 50 === 0 ? [{ feature: "projects", gate: "import", usage: 40 }] : [];
    await Promise.all(
      [...QUESTIONS, ...overrun].map((one) => post("check", { account: accountId(index), ...one })),
    );
  }

  // Last, so that these events are still failing when the product stops.
  stripe.faults.fail("server_error");
  stripe.billing.checkout({ price: "price_pro", customer: await someCustomer(product) });
  await stripe.webhooks.flush();
  await product.settle();

  await product.stop();
  return product;
}

async function someCustomer({ database }: Product): Promise<string> {
  const [row] = await database.sql`
    select id from inspector.customers where account_id = ${accountId(0)}`;
  return row?.id;
}
