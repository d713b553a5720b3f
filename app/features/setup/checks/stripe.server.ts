// Checks that read Stripe. Each throws a `StripeFailure` if it cannot.

import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { tolerate } from "#app/core/stripe/failure.ts";
import { missingPermissions } from "#app/core/stripe/permissions.server.ts";
import { readWebhookEndpoints } from "#app/core/stripe/read-endpoints.server.ts";
import { readRecurringPrices } from "#app/core/stripe/read-products.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { fault, ok, type Result, skipped, someOf, warning } from "./check.ts";
import { judgeEndpoints } from "./endpoint.ts";

export async function checkKey({ mode }: Inspector, reader: StripeReader): Promise<Result[]> {
  const missing = await missingPermissions(reader);

  return [
    ok(`Stripe accepts the key, which is for ${mode} mode.`),
    ...(missing.length === 0 ? [ok("It may read everything that is needed.")] : []),
    ...missing.map(({ resource, isRequired, without }) =>
      (isRequired ? fault : warning)(
        `It may not read ${resource}, so ${without}.`,
        `Edit the key in Stripe's Dashboard, and give it Read on ${resource}.`,
      ),
    ),
  ];
}

export async function checkEndpoint(inspector: Inspector, reader: StripeReader): Promise<Result[]> {
  const endpoints = await readWebhookEndpoints(reader).catch(tolerate(["permission"], null));
  if (endpoints) return judgeEndpoints(endpoints, inspector.settings.PUBLIC_URL);

  const detail = "The key may not read webhook endpoints, so their events were not checked.";
  return [warning(detail, "Give it Read on Webhook Endpoints.")];
}

export async function checkPrices(
  { mode }: Inspector,
  reader: StripeReader,
  catalog: Catalog,
): Promise<Result[]> {
  const prices = await readRecurringPrices(reader).catch(tolerate(["permission"], null));
  if (!prices) return [skipped("The key may not read prices.")];

  const unmapped = prices.filter((price) => price.isActive && !planOrAddonForPrice(catalog, price));
  const known = new Set(prices.flatMap(({ id, product, lookupKey }) => [id, product, lookupKey]));
  const named = [...catalog.plans, ...catalog.addons].flatMap(({ stripe }) => stripe);
  const unknown = named.filter((name) => !known.has(name));
  const results: Result[] = [];

  if (unmapped.length > 0) {
    const ids = unmapped.map(({ id, product }) => `${id} (${product})`);
    const detail = `No plan or add-on names ${someOf(ids)}. A buyer would get nothing.`;
    results.push(
      warning(detail, "List each price or its product under `stripe` in the catalogue."),
    );
  }
  if (unknown.length > 0) {
    // Some may be meant for the other mode, where one file serves both.
    const report = unknown.length === named.length ? fault : warning;
    const detail = `Stripe has no recurring price for ${someOf(unknown)} in ${mode} mode.`;
    results.push(report(detail, "Check the spelling, and that the ids are from the key's mode."));
  }

  const onSale = plural(prices.filter(({ isActive }) => isActive).length, "price");
  return results.length > 0 ? results : [ok(`The catalogue covers the ${onSale} on sale.`)];
}
