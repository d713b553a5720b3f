import { expect } from "vitest";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

export const WRITABLE = { query: USERS_QUERY, write: { sql: USERS_WRITE } };

/** These accounts have paid for Pro, and the product has them on Free. */
export async function startLockedOut(accounts, options = {}) {
  const app = await startWithProduct({ section: WRITABLE, ...options });
  await lockOut(app, accounts);
  return app;
}

export async function lockOut(app, accounts) {
  const bought = [];
  for (const id of accounts) {
    const metadata = { account_id: id };
    bought.push(
      app.billing.checkout({ price: "price_pro", metadata, subscriptionMetadata: metadata }),
    );
    await app.product.put(id, { stripe_customer_id: bought.at(-1).customer.id });
  }
  await app.deliver();
  return bought;
}

/** Waits for the end of a run, and adds each account's result to it. */
export async function finished(app, { status, body }) {
  expect([status, body.error]).toEqual([202, undefined]);
  const read = async () => (await app.api.get(`/bulk/runs/${body.id}`)).body;
  await expect.poll(async () => (await read()).status).not.toBe("running");
  await app.settle();

  const { data } = (await app.api.get(`/bulk/runs/${body.id}/results`)).body;
  const results = Object.fromEntries(data.map((result) => [result.account, result]));
  return { ...(await read()), results };
}

export const plans = async (app) =>
  Object.fromEntries(await app.product.sql`select id, plan from users`.values());
