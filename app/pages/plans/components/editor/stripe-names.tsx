import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { PlanOrAddon } from "#app/core/catalog/catalog.ts";
import { offersOf, sellAs, setSetting } from "#app/core/catalog/edits.ts";
import type { StripeChoice } from "../../stripe-choices.server.ts";
import { AddForm, Choice, EditInput, IconButton, numberOrWord } from "./controls.tsx";
import { useEditor } from "./use-editor.ts";

/** No id of Stripe's has a space. */
const TYPE_ONE = "type one";

/** The products and prices that buy a plan or an add-on. */
export function StripeNames({
  offer,
  choices,
}: {
  offer: PlanOrAddon;
  choices: StripeChoice[];
}): ReactNode {
  const { catalog, apply } = useEditor();
  const [isTyping, setIsTyping] = useState(false);

  const options = choices
    .filter(({ id }) => !offer.stripe.includes(id))
    .map(({ id, label }) => {
      const owner = offersOf(catalog).find(({ stripe }) => stripe.includes(id));
      return { value: id, label: owner ? `${label} (move from ${owner.name})` : label };
    });

  function add(name: string): void {
    setIsTyping(name === TYPE_ONE);
    if (name !== TYPE_ONE) apply(sellAs(name, offer));
  }

  return (
    <div className="min-w-0 space-y-2">
      {offer.stripe.map((name, index) => (
        <Listed
          key={`${index} ${name}`}
          name={name}
          known={choices.find(({ id, lookupKey }) => name === id || name === lookupKey)}
        />
      ))}
      <Choice
        label={`Add a Stripe product or price to ${offer.name}`}
        value=""
        options={[
          { value: "", label: "Add a Stripe product or price…" },
          ...options,
          { value: TYPE_ONE, label: "Type an id or a lookup key…" },
        ]}
        onChange={add}
        className="w-72 text-muted"
      />
      {isTyping && <AddForm label="Id or lookup key" action="Add" onAdd={add} />}
    </div>
  );
}

function Listed({ name, known }: { name: string; known: StripeChoice | undefined }): ReactNode {
  const { catalog, apply } = useEditor();
  const isPass = Object.hasOwn(catalog.purchases, name);

  return (
    <div className="flex min-h-9 flex-wrap items-center gap-x-2 rounded-md bg-subtle py-1 pr-1 pl-2.5">
      <p className="wrap-anywhere min-w-0 flex-1 basis-40">
        {known?.label} <span className="font-mono text-muted text-xs">{name}</span>
      </p>
      {(isPass || known?.kind === "one_time") && (
        <>
          <span aria-hidden className="text-muted">
            Days it lasts
          </span>
          <EditInput
            label={`Days that ${name} lasts`}
            placeholder="For good"
            value={String(catalog.purchases[name]?.days ?? "")}
            toEdit={(typed) =>
              setSetting(["purchases"], name, typed ? { days: numberOrWord(typed) } : null)
            }
            className="w-24"
          />
        </>
      )}
      <IconButton label={`Remove ${name}`} icon={X} onClick={() => apply(sellAs(name, null))} />
    </div>
  );
}
