import { z } from "zod";
import { findPlanOrAddon } from "#app/core/catalog/catalog.ts";
import { type Edit, editCatalog } from "#app/core/catalog/document.ts";
import { addOffer, type OfferId, offersOf, sellAs } from "#app/core/catalog/edits.ts";
import { type Outcome, refuse } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Option } from "#app/platform/ui/fields.tsx";
import { type ChangePreview, editBase, previewChange } from "./change.server.ts";

/** Where prices go that are meant to give nothing, such as a metered one. */
const NOTHING: OfferId = { type: "addon", key: "no_access" };

const choiceOf = ({ type, key }: OfferId): string => `${type} ${key}`;

export const mapPriceInput = z.object({ name: identifier, gives: identifier });

export async function priceTargets(inspector: Inspector): Promise<Option[]> {
  const base = await editBase(inspector);
  const offers = base ? offersOf(base.source.catalog) : [];

  return [
    ...offers
      .filter((offer) => choiceOf(offer) !== choiceOf(NOTHING))
      .map((offer) => ({
        value: choiceOf(offer),
        label: offer.type === "plan" ? offer.name : `${offer.name} (add-on)`,
      })),
    { value: choiceOf(NOTHING), label: "Nothing, as for a fee or metered use" },
  ];
}

export async function previewPriceMapping(
  inspector: Inspector,
  { name, gives }: z.output<typeof mapPriceInput>,
): Promise<Outcome<ChangePreview>> {
  const base = await editBase(inspector);
  if (!base) return refuse("conflict", "There is no catalogue yet. Start on the Set-up page.");

  const offer = [...offersOf(base.source.catalog), NOTHING].find((one) => choiceOf(one) === gives);
  if (!offer) return refuse("invalid_request", "That plan no longer exists.", "gives");

  const edit: Edit = (document, catalog) => {
    if (!findPlanOrAddon(catalog, offer)) addOffer(offer, "No access")(document, catalog);
    sellAs(name, offer)(document, catalog);
  };
  const edited = editCatalog(base.source, edit);
  if (!edited.ok) return edited;
  return previewChange(inspector, { text: edited.value.text, basedOn: base.version });
}
