import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isAttached, openProduct } from "#app/core/product-db/open.server.ts";
import { missingPermissions } from "#app/core/stripe/permissions.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { isOutsideError } from "#app/features/drift/repair/jobs.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

const COMPARED_BY_COLUMN = {
  plan: "Whether each account is on the right plan",
  quantity: "Numbers of seats",
  period_end: "Renewal dates",
};

/** A scan reads no events, and the catalogue is in hand by now. */
const UNUSED_PERMISSIONS = ["Events", "Products"];

/** What a scan with this key and this query does not look at. */
export async function blindSpots(inspector: Inspector, catalog: Catalog): Promise<string[]> {
  // The scan has met the same failure, and names it among its problems.
  const unlessOutside = (error: unknown): string[] => {
    if (isOutsideError(error)) return [];
    throw error;
  };
  const { settle_seconds: settle } = catalog.drift;

  return [
    ...(await unreadLists(inspector).catch((error: unknown) => [
      ...unlessOutside(error),
      "What the Stripe key may read, since Stripe did not say.",
    ])),
    ...(await unreadColumns(inspector, catalog).catch(unlessOutside)),
    ...leftOut(catalog),
    "What your app's code does. Only its database was read, so a cache or a check of its own could still lock somebody out.",
    `Changes made while this report ran${settle > 0 ? `, or in the ${plural(settle, "second")} before` : ""}.`,
  ];
}

function leftOut({ product, accounts: { ignore } }: Catalog): string[] {
  const ignoresSome = ignore.products.length > 0 || Object.keys(ignore.metadata).length > 0;
  return [
    product?.past_due === "unknown" &&
      "Accounts whose payment Stripe is retrying, since `product.past_due` does not say what your app does with them.",
    ignoresSome && "The subscriptions that `accounts.ignore` leaves out.",
  ].flatMap((one) => one || []);
}

async function unreadLists(inspector: Inspector): Promise<string[]> {
  const missing = await missingPermissions(stripeReader(inspector, "scan"), inspector.mode);
  return missing
    .filter(({ resource }) => !UNUSED_PERMISSIONS.includes(resource))
    .map(({ resource, without }) => `${resource}, which the Stripe key may not read: ${without}.`);
}

async function unreadColumns(inspector: Inspector, catalog: Catalog): Promise<string[]> {
  if (!isAttached(inspector, catalog)) return [];

  const { source } = await openProduct(inspector, catalog);
  return Object.entries(COMPARED_BY_COLUMN)
    .filter(([column]) => !source.columns.includes(column))
    .map(([column, what]) => `${what}, since the query returns no \`${column}\`.`);
}
