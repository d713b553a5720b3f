import { idsOfBill } from "#app/core/stripe/bills.ts";
import { requireCustomer } from "#app/core/stripe/customer-accounts.server.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { isStripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { customerBehind, ownedTypeOf } from "#app/core/stripe/find-owner.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type FetchedCustomer, fetchCustomer } from "../customer-reads.server.ts";
import { orderIdsOf } from "./orders.ts";

/** What somebody has chosen to link. */
export interface Choice {
  read: FetchedCustomer;
  /** Undefined for the whole customer. */
  orderIds: string[] | undefined;
}

/**
 * Stripe is asked first, so that a mistyped id is never linked. The id of anything but a customer
 * stands for the one order that it belongs to: the Dashboard shows a guest only by their payment.
 */
export async function readChoice(
  inspector: Inspector,
  chosen: string,
  only: string[] | undefined,
): Promise<Outcome<Choice>> {
  const translated = await requireCustomer(inspector, chosen, "customer");
  if (!translated.ok) return translated;
  const id = translated.value;

  try {
    const customerId = await ownerOf(inspector, id);
    const read =
      customerId &&
      (await fetchCustomer(inspector, customerId, { purpose: "staff", inFull: true }));
    if (!read || read.facts.customer.state === "missing") {
      const missing = id.startsWith("cus_") ? `customer ${id}` : `customer or guest for ${id}`;
      return refuse(
        "invalid_request",
        `Stripe has no ${missing} in ${inspector.mode} mode.`,
        "customer",
      );
    }
    if (isGuest(customerId)) return succeed({ read, orderIds: undefined });

    const named = only ?? (id === customerId ? undefined : [id]);
    const stray = named?.find((one) => !orderBehind(read, one));
    if (!stray)
      return succeed({ read, orderIds: named?.flatMap((one) => orderBehind(read, one) ?? []) });

    const message = `${customerId} has no subscription or purchase ${stray}.`;
    return refuse("invalid_request", message, only ? "subscriptions" : "customer");
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `${error.message} Nothing was linked.`);
  }
}

async function ownerOf(inspector: Inspector, id: string): Promise<string | null> {
  if (id.startsWith("cus_")) return id;

  const type = ownedTypeOf(id);
  if (!type) return null;
  return customerBehind(stripeReader(inspector, "staff"), type, id).catch(
    tolerate(["missing"], null),
  );
}

function orderBehind(read: FetchedCustomer, id: string): string | undefined {
  if (orderIdsOf(read).includes(id)) return id;

  const bills = [
    ...read.facts.subscriptions.flatMap(({ invoices }) => invoices),
    ...read.purchases,
  ];
  const bill = bills.find((one) => idsOfBill(one).includes(id));
  return bill?.subscriptionId ?? bill?.id;
}
