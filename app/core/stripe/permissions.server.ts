import type Stripe from "stripe";
import { z } from "zod";
import type { Mode } from "#app/platform/runtime/inspector.ts";
import { tolerate } from "./failure.ts";
import { listOf } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

interface KeyPermission {
  resource: string;
  isRequired?: true;
  /** What goes wrong without it. */
  without: string;
}

interface Probe extends KeyPermission {
  isForTestMode?: true;
  request(stripe: Stripe): Promise<unknown>;
}

const ONE = { limit: 1 };

const NO_CUSTOMER = "no customer can be read";

export const PROBES: Probe[] = [
  {
    resource: "Subscriptions",
    isRequired: true,
    without: NO_CUSTOMER,
    request: (stripe) => stripe.subscriptions.list(ONE),
  },
  {
    resource: "Customers",
    isRequired: true,
    without: NO_CUSTOMER,
    request: (stripe) => stripe.customers.list(ONE),
  },
  {
    resource: "Invoices",
    isRequired: true,
    without: NO_CUSTOMER,
    request: (stripe) => stripe.invoices.list(ONE),
  },
  {
    resource: "Events",
    isRequired: true,
    without: "missed webhooks are not recovered",
    request: (stripe) => stripe.events.list(ONE),
  },
  {
    resource: "Checkout Sessions",
    without:
      "a one-time purchase through Checkout or a Payment Link gives nothing, and a scan cannot link by a session",
    request: (stripe) => stripe.checkout.sessions.list(ONE),
  },
  {
    resource: "Charges",
    without:
      "refunds, disputes and payments with no invoice go unnoticed, and no write takes access away",
    request: (stripe) => stripe.charges.list(ONE),
  },
  {
    resource: "Refunds",
    without: "a scan does not see refunds",
    request: (stripe) => stripe.refunds.list(ONE),
  },
  {
    resource: "Disputes",
    without: "a chargeback does not end access",
    request: (stripe) => stripe.disputes.list(ONE),
  },
  {
    resource: "PaymentIntents",
    without: "a payment that waits for authentication is shown only as unpaid or declined",
    request: (stripe) => stripe.paymentIntents.list(ONE),
  },
  {
    resource: "Invoice payments",
    without: "a charge is matched to its invoice only by amount and time",
    request: (stripe) => stripe.invoicePayments.list(ONE),
  },
  {
    resource: "Invoice items",
    without: "paid time is counted even when a credit for it waits for the next invoice",
    request: (stripe) => stripe.invoiceItems.list({ ...ONE, pending: true }),
  },
  {
    resource: "Credit notes",
    without: "a credit note may go unnoticed until its customer is synced",
    request: (stripe) => stripe.creditNotes.list(ONE),
  },
  {
    resource: "Subscription schedules",
    without: "a plan that starts or changes later is not shown",
    request: (stripe) => stripe.subscriptionSchedules.list(ONE),
  },
  {
    resource: "Test clocks",
    isForTestMode: true,
    without: "scans miss customers on a test clock, and their access goes by the real time",
    request: (stripe) => stripe.testHelpers.testClocks.list(ONE),
  },
  {
    resource: "Products",
    without: "inspector.yaml cannot be drafted",
    request: (stripe) => stripe.products.list(ONE),
  },
  {
    resource: "Prices",
    without:
      "inspector.yaml cannot be drafted or checked, and a price on an invoice is not matched by its lookup key",
    request: (stripe) => stripe.prices.list(ONE),
  },
];

/** Found by trying, as a key's prefix says nothing of its rights. Throws a `StripeFailure`. */
export async function missingPermissions(
  reader: StripeReader,
  mode: Mode,
): Promise<KeyPermission[]> {
  const missing: KeyPermission[] = [];

  for (const { request, isForTestMode, ...permission } of PROBES) {
    if (isForTestMode && mode === "live") continue;

    // A proxy that does not pass a route on loses the same ability. A request that is refused for
    // any other reason says nothing against the key.
    const page = await reader
      .one(listOf(z.unknown()), request)
      .catch(tolerate(permission.isRequired ? [] : ["bad_request"], { data: [] }))
      .catch(tolerate(permission.isRequired ? ["permission"] : ["permission", "no_route"], null));
    if (!page) missing.push(permission);
  }
  return missing;
}
