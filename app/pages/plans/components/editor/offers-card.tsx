import { ArrowDown, ArrowUp, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import {
  addOffer,
  movePlan,
  offersOf,
  removeOffer,
  renameOffer,
  setDefaultPlan,
  switchOfferType,
} from "#app/core/catalog/edits.ts";
import { andList } from "#app/platform/lib/text.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import type { StripeChoice } from "../../stripe-choices.server.ts";
import type { Answer } from "../use-answer.ts";
import { AddForm, Choice, EditInput, IconButton } from "./controls.tsx";
import { newKey } from "./new-key.ts";
import { StripeNames } from "./stripe-names.tsx";
import { useEditor } from "./use-editor.ts";

const TYPES = [
  { value: "plan", label: "Plan" },
  { value: "addon", label: "Add-on" },
];

const UNLISTED_NAMED = 5;

export function OffersCard({ stripe }: { stripe: Answer<StripeChoice[]> }): ReactNode {
  const { catalog, apply } = useEditor();
  const offers = offersOf(catalog);
  const choices = stripe.value ?? [];
  const unlisted = choices.filter(
    (price) => price.kind === "recurring" && !planOrAddonForPrice(catalog, price),
  );

  return (
    <Card
      flush
      title="Plans and add-ons"
      description="Lowest plan first. An account has one plan, and add-ons give more on top of it."
    >
      <ul className="divide-y border-b empty:hidden">
        {offers.map((offer) => (
          <OfferRow key={`${offer.type} ${offer.key}`} offer={offer} choices={choices} />
        ))}
      </ul>
      <div className="space-y-4 p-4 sm:px-5">
        {stripe.problem && (
          <Callout tone="warning" title="Stripe's products could not be listed">
            {stripe.problem} You can still type an id.
          </Callout>
        )}
        {unlisted.length > 0 && (
          <Callout tone="warning" title="Some prices in Stripe buy nothing here">
            {andList([
              ...unlisted.slice(0, UNLISTED_NAMED).map(({ label }) => `"${label}"`),
              ...(unlisted.length > UNLISTED_NAMED
                ? [`${unlisted.length - UNLISTED_NAMED} more`]
                : []),
            ])}
            .
          </Callout>
        )}
        <div className="flex flex-wrap items-center justify-between gap-4">
          <AddForm
            label="Name of a new plan"
            action="Add plan"
            onAdd={(name) =>
              apply(addOffer({ type: "plan", key: newKey("plan", name, offers) }, name))
            }
          />
          <div className="flex flex-wrap items-center gap-2">
            <span aria-hidden>Accounts that pay nothing get</span>
            <Choice
              label="Accounts that pay nothing get"
              value={catalog.defaultPlan?.key ?? ""}
              options={[
                ...catalog.plans.map(({ key, name }) => ({ value: key, label: name })),
                { value: "", label: "No plan" },
              ]}
              onChange={(key) => apply(setDefaultPlan(key || null))}
            />
          </div>
        </div>
      </div>
    </Card>
  );
}

function OfferRow({ offer, choices }: { offer: PlanOrAddon; choices: StripeChoice[] }): ReactNode {
  const { catalog, apply } = useEditor();
  const { type, key, name, rank } = offer;

  return (
    <li className="grid items-start gap-x-6 gap-y-3 px-4 py-3.5 sm:px-5 lg:grid-cols-[19rem_minmax(0,1fr)_auto]">
      <div>
        <div className="flex items-start gap-2">
          <EditInput
            label={`Name of ${key}`}
            value={name}
            invalid="Give it a name."
            toEdit={(typed) => renameOffer(offer, typed)}
            className="flex-1"
          />
          <Choice
            label={`${name} is a`}
            value={type}
            options={TYPES}
            onChange={() => apply(switchOfferType(offer))}
          />
        </div>
        <p className="wrap-anywhere mt-1 font-mono text-muted text-xs">{key}</p>
      </div>
      <StripeNames offer={offer} choices={choices} />
      <div className="flex pt-1">
        <IconButton
          label={`Move ${name} up the list`}
          icon={ArrowUp}
          disabled={type === "addon" || rank === 0}
          onClick={() => apply(movePlan(offer, -1))}
        />
        <IconButton
          label={`Move ${name} down the list`}
          icon={ArrowDown}
          disabled={type === "addon" || rank === catalog.plans.length - 1}
          onClick={() => apply(movePlan(offer, 1))}
        />
        <IconButton
          label={`Remove ${name}`}
          icon={Trash2}
          onClick={() => apply(removeOffer(offer))}
        />
      </div>
    </li>
  );
}
