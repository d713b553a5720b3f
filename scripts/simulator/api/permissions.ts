import { errorResponse } from "./errors.ts";
import type { Read } from "./reads.ts";

/** What each permission of a restricted key opens: routes (`/…`) and expandable fields. */
const PERMISSIONS = {
  billing_clock_read: ["/test_helpers", "test_clock"],
  charge_read: ["/charges", "/refunds", "charge", "latest_charge", "refunds"],
  checkout_session_read: ["/checkout"],
  credit_note_read: ["/credit_notes"],
  customer_read: ["/customers", "customer"],
  dispute_read: ["/disputes"],
  event_read: ["/events"],
  invoice_read: [
    "/invoices",
    "/invoiceitems",
    "/invoice_payments",
    "invoice",
    "latest_invoice",
    "payments",
  ],
  payment_intent_read: ["/payment_intents", "payment_intent"],
  payment_method_read: ["/payment_methods", "default_payment_method", "payment_method"],
  plan_read: ["/prices", "/products", "price", "product"],
  subscription_read: [
    "/subscriptions",
    "/subscription_items",
    "/subscription_schedules",
    "schedule",
    "subscription",
    "subscriptions",
  ],
  webhook_read: ["/webhook_endpoints"],
};

export type Permission = keyof typeof PERMISSIONS;

export function permissionsFor({ path, query }: Read): string[] {
  const [, , resource] = path.split("/");
  const expanded = Object.entries(query)
    .filter(([name]) => name.startsWith("expand["))
    .flatMap(([, fields]) => fields.split("."));
  const used = [`/${resource}`, ...expanded];

  return Object.entries(PERMISSIONS)
    .filter(([, opened]) => opened.some((name) => used.includes(name)))
    .map(([permission]) => permission);
}

export function permissionError(permission: Permission): Response {
  return errorResponse(403, {
    message:
      "The provided key does not have the required permissions for this endpoint. " +
      `Having the 'rak_${permission}' permission would allow this request to continue.`,
  });
}
