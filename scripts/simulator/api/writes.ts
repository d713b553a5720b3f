import { Hono } from "hono";
import { openCheckout } from "../billing/checkout.ts";
import { createCustomer } from "../billing/customers.ts";
import type { ItemOptions } from "../billing/items.ts";
import type { Metadata } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { toWire } from "../state/wire.ts";

type Form = Record<string, string | undefined>;

/** The part of Stripe's API that a product calls to sell a subscription. */
export function writeRoutes(state: State): Hono {
  const routes = new Hono();

  const post = (path: string, write: (form: Form) => object): void => {
    routes.post(`/v1/${path}`, async (context) => {
      const form = new URLSearchParams(await context.req.text());
      return context.json(write(Object.fromEntries(form)));
    });
  };

  post("customers", (form) => {
    const { email, name } = form;
    return toWire(state, createCustomer(state, { email, name, metadata: under(form, "metadata") }));
  });

  post("checkout/sessions", (form) => {
    const id = openCheckout(state, {
      customer: form.customer,
      email: form.customer_email,
      items: lineItems(form),
      clientReferenceId: form.client_reference_id,
      sessionMetadata: under(form, "metadata"),
      subscriptionMetadata: under(form, "subscription_data[metadata]"),
    });
    const url = `https://checkout.example.com/${id}`;
    return { id, object: "checkout.session", status: "open", url };
  });

  return routes;
}

/** The values of `name[key]`, by key. */
const under = (form: Form, name: string): Metadata =>
  Object.fromEntries(
    Object.entries(form)
      .filter(([field]) => field.startsWith(`${name}[`))
      .map(([field, value = ""]) => [field.slice(name.length + 1, -1), value]),
  );

function lineItems(form: Form, index = 0): ItemOptions[] {
  const { price, quantity = "1" } = under(form, `line_items[${index}]`);
  return price ? [{ price, quantity: Number(quantity) }, ...lineItems(form, index + 1)] : [];
}
