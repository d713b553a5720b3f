import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { isStripeFailure } from "./failure.ts";

const NEEDED = ["data.customer", "data.latest_invoice"];

/** Only finds repeat trials, so a key need not be allowed to read payment methods. */
const CARD = "data.default_payment_method";

const cardAccess = resource("billing.card-access", () => ({ isRefused: false }));

/** Runs a listing of subscriptions with as much expanded as the key may read. */
export async function withSubscriptionExpansions<T>(
  inspector: Inspector,
  list: (expand: string[]) => Promise<T>,
): Promise<T> {
  const access = cardAccess(inspector);
  if (access.isRefused) return list(NEEDED);

  try {
    return await list([...NEEDED, CARD]);
  } catch (error) {
    const isRefusal = isStripeFailure(error) && ["permission", "bad_request"].includes(error.kind);
    if (!isRefusal) throw error;

    const withoutCards = await list(NEEDED);
    access.isRefused = true;
    return withoutCards;
  }
}
