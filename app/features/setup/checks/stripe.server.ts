// Checks that read Stripe. Each throws a `StripeFailure` if it cannot.

import type { Catalog } from "#app/core/catalog/catalog.ts";
import { tolerate } from "#app/core/stripe/failure.ts";
import { missingPermissions } from "#app/core/stripe/permissions.server.ts";
import { readWebhookEndpoints } from "#app/core/stripe/read-endpoints.server.ts";
import { lookUpNames, readPrices } from "#app/core/stripe/read-products.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { fault, ok, type Result, skipped, warning } from "./check.ts";
import { judgeEndpoints, judgeVersions } from "./endpoint.ts";
import { judgePrices, namesNotAmong, type SoldPrice } from "./prices.ts";

export async function checkKey({ mode }: Inspector, reader: StripeReader): Promise<Result[]> {
  const missing = await missingPermissions(reader, mode);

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
  const { settings } = inspector;
  if (endpoints) {
    return [
      ...judgeEndpoints(endpoints, settings.PUBLIC_URL),
      ...judgeVersions(endpoints, settings),
    ];
  }

  const detail = "The key may not read webhook endpoints, so their events were not checked.";
  return [warning(detail, "Give it Read on Webhook Endpoints.")];
}

export async function checkPrices(
  { mode }: Inspector,
  reader: StripeReader,
  catalog: Catalog,
  sold: SoldPrice[],
): Promise<Result[]> {
  const listed = await readPrices(reader).catch(tolerate(["permission"], null));
  if (!listed) return [skipped("The key may not read prices.")];

  const names = namesNotAmong(catalog, listed);
  const found = await lookUpNames(reader, names).catch(tolerate(["permission"], null));
  if (!found) return [skipped("The key may not read products.")];

  return judgePrices(catalog, { ...found, prices: [...listed, ...found.prices], sold }, mode);
}
