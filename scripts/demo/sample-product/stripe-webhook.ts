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
  if (
    event.type === "checkout.session.completed" ||
    event.type === "checkout.session.async_payment_succeeded"
  )
    await fulfilPurchase(sql, event.data.object, event.created);
  if (event.type === "invoice.paid") await fulfilInvoice(sql, event.data.object);
  if (event.type === "charge.refunded") await takeBackPurchase(sql, event.data.object);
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

const SECONDS_A_DAY = 86_400;

/** The event has no line items, so the session's metadata says what it sold. A pack names no plan. */
async function fulfilPurchase(
  sql: Sql,
  session: Stripe.Checkout.Session,
  paidAt: number,
): Promise<void> {
  const { plan, days } = session.metadata ?? {};
  if (session.mode !== "payment" || session.payment_status === "unpaid" || !plan) return;

  await sql`
    update users
    set plan = ${plan},
      lifetime_plan = coalesce(${days ? null : plan}, lifetime_plan),
      period_end = to_timestamp(${days ? paidAt + Number(days) * SECONDS_A_DAY : null}::bigint)
    where id = ${session.client_reference_id}`;
}

/** An invoice that sales wrote by hand, with the plan in its metadata. */
async function fulfilInvoice(
  sql: Sql,
  { customer, metadata, lines }: Stripe.Invoice,
): Promise<void> {
  const [line] = lines.data;
  if (!customer || !metadata?.plan || !line) return;

  await sql`
    update users
    set plan = ${metadata.plan}, seats = ${line.quantity}, period_end = to_timestamp(${line.period.end}::bigint)
    where stripe_customer_id = ${idOf(customer)}`;
}

async function takeBackPurchase(sql: Sql, { refunded, metadata }: Stripe.Charge): Promise<void> {
  if (!refunded || !metadata.plan) return;

  await sql`
    update users
    set lifetime_plan = null,
      plan = case when subscription_status in ('active', 'trialing') then plan else 'free' end
    where id = ${metadata.account_id ?? null}`;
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
      plan = coalesce(${isUnlocked ? planOf(item) : null}, lifetime_plan, 'free'),
      subscription_status = ${status},
      seats = ${item.quantity ?? null},
      period_end = to_timestamp(${item.current_period_end ?? null}::bigint)
    where (stripe_customer_id = ${customer} or id = ${metadata.account_id ?? null})
      and (${isUnlocked}::boolean or coalesce(stripe_subscription_id, ${id}) = ${id})`;
}
