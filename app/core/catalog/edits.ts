// What the console can do to a catalogue. Each edit also corrects whatever refers to what it changes.
import type { Document } from "yaml";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Catalog, CatalogFeature, PlanOrAddon } from "./catalog.ts";
import { type Edit, removeValue, sectionAt, setValue } from "./document.ts";

export type OfferId = Pick<PlanOrAddon, "type" | "key">;

const sectionOf = (type: PlanOrAddon["type"]): string => (type === "plan" ? "plans" : "addons");

const pathOf = ({ type, key }: OfferId): string[] => [sectionOf(type), key];

export const isSameOffer = (one: OfferId, other: OfferId): boolean =>
  one.type === other.type && one.key === other.key;

export const offersOf = ({ plans, addons }: Catalog): PlanOrAddon[] => [...plans, ...addons];

/** Null removes the setting. */
export const setSetting =
  (section: string[], key: string, value: unknown): Edit =>
  (document) => {
    if (value === null) removeValue(document, section, key);
    else setValue(document, section, key, value);
  };

export const setDefaultPlan = (key: string | null): Edit =>
  setSetting(["policy"], "default_plan", key ?? "none");

/** A default plan that is not named is the first with no price, which these edits could change. */
function keepDefaultPlan(document: Document, catalog: Catalog, leaving?: OfferId): void {
  const { defaultPlan } = catalog;
  const stays = defaultPlan && !(leaving && isSameOffer(defaultPlan, leaving));
  setDefaultPlan(stays ? defaultPlan.key : null)(document, catalog);
}

export const addOffer =
  ({ type, key }: OfferId, name: string): Edit =>
  (document, catalog) => {
    if (type === "plan") keepDefaultPlan(document, catalog);
    setValue(document, [sectionOf(type)], key, { name });
  };

export const renameOffer = (offer: OfferId, name: string): Edit =>
  setSetting(pathOf(offer), "name", name);

export const removeOffer =
  (offer: PlanOrAddon): Edit =>
  (document, catalog) => {
    keepDefaultPlan(document, catalog, offer);
    removeValue(document, [sectionOf(offer.type)], offer.key);

    for (const name of offer.stripe) removeValue(document, ["purchases"], name);
    for (const [word, key] of Object.entries(catalog.product?.plans ?? {})) {
      if (key === offer.key) removeValue(document, ["product", "plans"], word);
    }
  };

/** Makes a plan an add-on, or an add-on the highest plan. */
export const switchOfferType =
  (offer: OfferId): Edit =>
  (document, catalog) => {
    keepDefaultPlan(document, catalog, offer);
    const entry = removeValue(document, [sectionOf(offer.type)], offer.key);
    const others = sectionAt(document, [sectionOf(offer.type === "plan" ? "addon" : "plan")]);

    // An empty section is written `{}`, and would put the whole entry on one line.
    if (others.items.length === 0) others.flow = false;
    if (entry) others.items.push(entry);
  };

export const movePlan =
  ({ rank }: PlanOrAddon, by: -1 | 1): Edit =>
  (document, catalog) => {
    keepDefaultPlan(document, catalog);
    const { items } = sectionAt(document, ["plans"]);
    items.splice(Math.max(0, rank + by), 0, ...items.splice(rank, 1));
  };

/** A product, price or lookup key buys one thing, so it leaves any other. Null sells it as nothing. */
export const sellAs =
  (name: string, offer: OfferId | null): Edit =>
  (document, catalog) => {
    const all = offersOf(catalog);
    const from = all.find(({ stripe }) => stripe.includes(name));
    const listed = all.find((one) => offer && isSameOffer(one, offer))?.stripe ?? [];
    const othersOfFrom = from?.stripe.filter((one) => one !== name);

    if (listed.length === 0 || othersOfFrom?.length === 0) keepDefaultPlan(document, catalog);
    if (from) setValue(document, pathOf(from), "stripe", othersOfFrom);
    if (offer) setValue(document, pathOf(offer), "stripe", distinct([...listed, name]));
    else removeValue(document, ["purchases"], name);
  };

export const addFeature = ({ key, name, type }: CatalogFeature): Edit =>
  setSetting(["features"], key, type === "limit" ? { name, type } : { name });

export const removeFeature =
  (key: string): Edit =>
  (document, catalog) => {
    removeValue(document, ["features"], key);

    for (const offer of offersOf(catalog)) {
      removeValue(document, [...pathOf(offer), "limits"], key);
      if (offer.features.includes(key)) includeFeature(offer, key, false)(document, catalog);
    }
    const { keep } = catalog.policy.grace;
    if (keep?.includes(key)) setValue(document, ["policy", "grace"], "keep", without(keep, key));
  };

export const includeFeature = (offer: PlanOrAddon, key: string, isIncluded: boolean): Edit =>
  setSetting(pathOf(offer), "features", [
    ...without(offer.features, key),
    ...(isIncluded ? [key] : []),
  ]);

export const setLimit = (offer: OfferId, key: string, size: number | string | null): Edit =>
  setSetting([...pathOf(offer), "limits"], key, size);

const without = (list: string[], item: string): string[] => list.filter((one) => one !== item);

/** Takes how another catalogue reads the app. Its plans are matched to ours by what buys them. */
export const takeMapping =
  (other: Catalog): Edit =>
  (document, catalog) => {
    if (!other.product) return;

    const ourKey = (key: string): string | undefined => {
      if (key === "none") return key;
      if (key === other.defaultPlan?.key) return catalog.defaultPlan?.key ?? "none";

      const sold = offersOf(other).find((offer) => offer.key === key)?.stripe ?? [];
      const ours = offersOf(catalog);
      const same = ours.find(({ stripe }) => stripe.some((name) => sold.includes(name)));
      return (same ?? ours.find((offer) => offer.key === key))?.key;
    };
    const words = Object.entries(other.product.plans).map(([word, key]) => [word, ourKey(key)]);

    // The write is left out, since one made for the old query may name another table's row.
    const { write: _, ...reading } = other.product;
    const plans = Object.fromEntries(words.filter(([, key]) => key));
    setValue(document, [], "product", { ...reading, plans });
    setValue(document, ["accounts"], "metadata_key", other.accounts.metadata_key);
    setValue(document, ["accounts"], "checkout_reference", other.accounts.checkout_reference);
    setSetting(["accounts"], "match_email", other.accounts.match_email ?? null)(document, catalog);

    // What the adopter ignores already stays ignored.
    const { products, metadata } = other.accounts.ignore;
    const ignored = distinct([...catalog.accounts.ignore.products, ...products]);
    if (products.length > 0) setValue(document, ["accounts", "ignore"], "products", ignored);
    for (const [key, values] of Object.entries(metadata)) {
      const all = distinct([...(catalog.accounts.ignore.metadata[key] ?? []), ...values]);
      setValue(document, ["accounts", "ignore", "metadata"], key, all);
    }
  };
