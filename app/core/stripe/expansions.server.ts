import { HOUR } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { isStripeFailure } from "./failure.ts";

const SUBSCRIPTION = ["customer", "latest_invoice"];
const SALE = ["line_items", "payment_intent.latest_charge"];

/** Each expanded object needs a permission of its own. These go from the most to the least. */
const EXPANSIONS = {
  // The card only serves search, and finds repeat trials.
  subscription: [[...SUBSCRIPTION, "default_payment_method"], SUBSCRIPTION],
  scheduledSubscription: [
    [...SUBSCRIPTION, "schedule", "default_payment_method"],
    [...SUBSCRIPTION, "schedule"],
    [...SUBSCRIPTION, "default_payment_method"],
    SUBSCRIPTION,
  ],
  invoice: [["payments"], []],
  session: [[...SALE, "invoice", "customer"], SALE, ["line_items"], []],
};

/** A permission may have been granted since. */
const RETRY_AFTER = HOUR;

const refusals = resource(
  "billing.refused-expansions",
  () => new Map<string, { level: number; at: number }>(),
);

/** Makes a request for one object, or a list of them, with as much expanded as the key may read. */
export async function withExpansions<T>(
  inspector: Inspector,
  object: keyof typeof EXPANSIONS,
  shape: "one" | "list",
  request: (expand: string[]) => Promise<T>,
): Promise<T> {
  const levels = EXPANSIONS[object];
  const now = inspector.now().getTime();
  const refused = refusals(inspector).get(object);
  const first = refused && now - refused.at < RETRY_AFTER ? refused.level : 0;

  for (let level = first; ; level += 1) {
    const fields = levels[level] ?? [];
    try {
      const result = await request(shape === "list" ? fields.map((one) => `data.${one}`) : fields);
      if (level > first) refusals(inspector).set(object, { level, at: now });
      return result;
    } catch (error) {
      const isRefusal =
        isStripeFailure(error) && ["permission", "bad_request"].includes(error.kind);
      if (!isRefusal || level === levels.length - 1) throw error;
    }
  }
}
