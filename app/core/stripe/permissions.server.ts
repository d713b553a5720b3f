import type Stripe from "stripe";
import { z } from "zod";
import { tolerate } from "./failure.ts";
import { listOf } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

interface KeyPermission {
  resource: string;
  isRequired: boolean;
  /** What goes wrong without it. */
  without: string;
}

interface Probe extends KeyPermission {
  request(stripe: Stripe): Promise<unknown>;
}

const ONE = { limit: 1 };

const NO_CUSTOMER = "no customer can be read";

const PROBES: Probe[] = [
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
    resource: "Charges",
    isRequired: false,
    without: "refunds and disputes go unnoticed",
    request: (stripe) => stripe.charges.list(ONE),
  },
  {
    resource: "Refunds",
    isRequired: false,
    without: "a scan does not see refunds",
    request: (stripe) => stripe.refunds.list(ONE),
  },
  {
    resource: "Disputes",
    isRequired: false,
    without: "a chargeback does not end access",
    request: (stripe) => stripe.disputes.list(ONE),
  },
  {
    resource: "Checkout Sessions",
    isRequired: false,
    without: "a scan cannot link by a session's reference or metadata",
    request: (stripe) => stripe.checkout.sessions.list(ONE),
  },
  {
    resource: "Products",
    isRequired: false,
    without: "inspector.yaml cannot be drafted",
    request: (stripe) => stripe.products.list(ONE),
  },
  {
    resource: "Prices",
    isRequired: false,
    without: "inspector.yaml cannot be drafted or checked",
    request: (stripe) => stripe.prices.list(ONE),
  },
];

/** Found by trying, as a key's prefix says nothing of its rights. Throws a `StripeFailure`. */
export async function missingPermissions(reader: StripeReader): Promise<KeyPermission[]> {
  const missing: KeyPermission[] = [];

  for (const { request, ...permission } of PROBES) {
    const page = await reader
      .one(listOf(z.unknown()), request)
      .catch(tolerate(["permission"], null));
    if (!page) missing.push(permission);
  }
  return missing;
}
