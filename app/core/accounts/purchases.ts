// A read may bring one purchase or all, so they are merged one by one, and the later read wins.
import type { Purchase } from "#app/core/stripe/facts.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { isSold, type LinkRules } from "./link/rules.ts";

/** Stored as JSON. */
export interface StoredPurchase extends Purchase {
  /** The number of the read that it came from. */
  sequence: number;
}

/** Of those that the catalogue does not name. A customer may buy a credit pack every day. */
export const MAX_UNNAMED = 100;

/** Newest first. */
export function withPurchases(
  known: StoredPurchase[],
  seen: Purchase[],
  sequence: number,
  rules: LinkRules,
): StoredPurchase[] {
  if (seen.length === 0) return known;
  const merged = new Map(known.map((purchase) => [purchase.id, purchase]));

  for (const purchase of seen) {
    const old = merged.get(purchase.id);
    if (old && old.sequence > sequence) continue;
    merged.set(purchase.id, { ...withLookupKeys(purchase, old), sequence });
  }

  const all = countedOnce([...merged.values()]).sort(
    descending(
      ({ createdAt }) => createdAt ?? "",
      ({ id }) => id,
    ),
  );
  const dropped = new Set(all.filter((one) => !isSold(rules, one)).slice(MAX_UNNAMED));
  return all.filter((one) => !dropped.has(one));
}

/** A lookup key can move to a new price, and what was bought under it must stay bought. */
function withLookupKeys(purchase: Purchase, old: Purchase | undefined): Purchase {
  const lines = purchase.lines.map((line) => {
    const before = old?.lines.find(({ price }) => price?.id === line.price?.id)?.price;
    return before?.lookupKey && !line.price?.lookupKey ? { ...line, price: before } : line;
  });
  return { ...purchase, lines };
}

/** One sale can be a session, an invoice and a payment at once. The first of those stands for it. */
function countedOnce(purchases: StoredPurchase[]): StoredPurchase[] {
  const covered = new Set(
    purchases.flatMap(({ via, invoiceId, lastAttempt }) => [
      via === "checkout" && invoiceId,
      via !== "payment" && lastAttempt?.intentId,
    ]),
  );
  return purchases.filter(({ id }) => !covered.has(id));
}
