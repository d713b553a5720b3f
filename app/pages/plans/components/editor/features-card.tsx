import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { CatalogFeature, PlanOrAddon } from "#app/core/catalog/catalog.ts";
import {
  addFeature,
  includeFeature,
  offersOf,
  removeFeature,
  setLimit,
  setSetting,
} from "#app/core/catalog/edits.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { AddForm, Choice, EditInput, IconButton, numberOrWord } from "./controls.tsx";
import { newKey } from "./new-key.ts";
import { useEditor } from "./use-editor.ts";

const TYPES = [
  { value: "boolean", label: "On or off" },
  { value: "limit", label: "A limit, such as seats" },
];

const LIMIT_WORDS = "limit-words";

export function FeaturesCard(): ReactNode {
  const { catalog, apply } = useEditor();
  const [type, setType] = useState<CatalogFeature["type"]>("boolean");
  const offers = offersOf(catalog);

  return (
    <Card
      flush
      title="Features and limits"
      description="A limit is a number, “unlimited”, or “quantity” for as many as were bought. An add-on's is added for each unit."
    >
      <div className="relative overflow-x-auto">
        <table className="w-full text-left **:[td,th]:px-2 **:[td,th]:py-2 **:[td,th]:first:pl-4 sm:**:[td,th]:first:pl-5">
          <thead className="bg-subtle text-muted text-xs **:font-medium">
            <tr>
              <th scope="col">Feature</th>
              {offers.map(({ type, key, name }) => (
                <th key={`${type} ${key}`} scope="col">
                  {name}
                </th>
              ))}
              <th scope="col">
                <span className="sr-only">Remove</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {catalog.features.map((feature) => (
              <FeatureRow key={feature.key} feature={feature} offers={offers} />
            ))}
          </tbody>
        </table>
      </div>
      <datalist id={LIMIT_WORDS}>
        <option value="unlimited" />
        <option value="quantity" />
      </datalist>
      <div className="border-t p-4 sm:px-5">
        <AddForm
          label="Name of a new feature"
          action="Add feature"
          onAdd={(name) =>
            apply(addFeature({ key: newKey("feature", name, catalog.features), name, type }))
          }
        >
          <Choice
            label="Kind of feature"
            value={type}
            options={TYPES}
            onChange={(chosen) => setType(chosen === "limit" ? "limit" : "boolean")}
          />
        </AddForm>
      </div>
    </Card>
  );
}

function FeatureRow({
  feature,
  offers,
}: {
  feature: CatalogFeature;
  offers: PlanOrAddon[];
}): ReactNode {
  const { apply } = useEditor();
  const { key, name } = feature;

  return (
    <tr className="border-t align-top">
      <td className="w-72 min-w-48">
        <EditInput
          label={`Name of the feature ${key}`}
          value={name}
          invalid="Give it a name."
          toEdit={(typed) => setSetting(["features", key], "name", typed)}
        />
        <p className="wrap-anywhere mt-1 font-mono text-muted text-xs">{key}</p>
      </td>
      {offers.map((offer) => (
        <td key={`${offer.type} ${offer.key}`}>
          <Allowance feature={feature} offer={offer} />
        </td>
      ))}
      <td className="w-14">
        <IconButton
          label={`Remove the feature ${name}`}
          icon={Trash2}
          onClick={() => apply(removeFeature(key))}
        />
      </td>
    </tr>
  );
}

function Allowance({ feature, offer }: { feature: CatalogFeature; offer: PlanOrAddon }): ReactNode {
  const { apply } = useEditor();
  const { key } = feature;
  const label = `${feature.name} in ${offer.name}`;

  if (feature.type === "boolean") {
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={offer.features.includes(key)}
        onChange={({ target }) => apply(includeFeature(offer, key, target.checked))}
        className="mt-2.5 size-4"
      />
    );
  }

  return (
    <EditInput
      label={label}
      list={LIMIT_WORDS}
      placeholder="0"
      value={Object.hasOwn(offer.limits, key) ? String(offer.limits[key]) : ""}
      toEdit={(typed) => setLimit(offer, key, numberOrWord(typed))}
      className="w-28"
    />
  );
}
