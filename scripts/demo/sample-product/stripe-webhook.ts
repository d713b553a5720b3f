import type { Context } from "hono";
import type { Sql } from "postgres";
import Stripe from "stripe";
import { planOfProduct } from "#scripts/demo/population/catalogue.ts";

/**
 * A handler of the usual kind: it copies each event into the user's row. A lost or late event
 * leaves the row wrong, which is what the inspector's drift scan finds and its replay fixes.
 */
export async function handleStripeWebhook(c: Context, sql: Sql, secret: string): Promise<Response> {
  const body = await c.req.text();
  const signature = c.req.header("stripe-signature") ?? "";

  let event: Stripe.Event;
  try {
    event = Stripe.webhooks.constructEvent(body, signature, secret);
  } catch {
    return c.json({ error: "The signature does not match." }, 400);
  }

  const { object } = event.data;
  if (event.type === "checkout.session.completed") await linkCustomer(sql, event.data.object);
  if ("object" in object && object.object === "subscription") await copySubscription(sql, object);
  return c.json({ received: true });
}

const idOf = (reference: string | { id: string }): string =>
  typeof reference === "string" ? reference : reference.id;

async function linkCustomer(sql: Sql, session: Stripe.Checkout.Session): Promise<void> {
  if (!session.customer) return;
  await sql`
    update users set stripe_customer_id = ${idOf(session.customer)}
    where id = ${session.client_reference_id}`;
}

async function copySubscription(sql: Sql, subscription: Stripe.Subscription): Promise<void> {
  const { id, status, items, metadata } = subscription;
  const customer = idOf(subscription.customer);
  const planOf = ({ price }: Stripe.SubscriptionItem): string => planOfProduct(idOf(price.product));

  const item = items.data.find((one) => planOf(one) !== "free");
  if (!item) return;
  const isUnlocked = status === "active" || status === "trialing";

  // The last condition keeps the end of an old subscription from locking out a newer one.
  await sql`
    update users
    set stripe_customer_id = ${customer},
      stripe_subscription_id = ${id},
      plan = ${isUnlocked ? planOf(item) : "free"},
      subscription_status = ${status},
      seats = ${item.quantity ?? null},
      period_end = to_timestamp(${item.current_period_end ?? null}::bigint)
    where (stripe_customer_id = ${customer} or id = ${metadata.account_id ?? null})
      and (${isUnlocked}::boolean or coalesce(stripe_subscription_id, ${id}) = ${id})`;
}
