import { type ReactNode, useState } from "react";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import {
  CheckboxField,
  type Option,
  RadioGroupField,
  SelectField,
  TextField,
} from "#app/platform/ui/fields.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import type { Choices } from "../choices.server.ts";

type Kind = OverrideEffect["type"];

const KINDS: { value: Kind; label: string }[] = [
  { value: "plan", label: "Grant a plan" },
  { value: "feature", label: "Grant a feature" },
  { value: "limit", label: "Raise a limit" },
  { value: "block", label: "Block" },
];

export interface EffectDefaults {
  /** What the customer was denied. It is chosen to begin with, unless a plan that they lost has it. */
  feature?: string;
  /** Chosen to begin with, whatever the account has lost. */
  plan?: string;
  /** Offers to end the unlock when this finding is resolved. */
  findingId?: string;
}

const toOptions = (items: { key: string; name: string }[]): Option[] =>
  items.map(({ key, name }) => ({ value: key, label: name }));

export function EffectFields(props: EffectDefaults & { choices: Serialized<Choices> }): ReactNode {
  const { choices, findingId } = props;
  const { effect, why } = (!props.plan && choices.suggestion) || {};
  const plan = effect?.type === "plan" ? effect.plan : props.plan;
  const feature = effect && effect.type !== "plan" ? effect.feature : props.feature;
  const options: Record<Kind, Option[]> = {
    plan: toOptions(choices.plans),
    feature: toOptions(choices.features.filter(({ type }) => type === "boolean")),
    limit: toOptions(choices.features.filter(({ type }) => type === "limit")),
    block: [...toOptions(choices.features), { value: "all", label: "The whole account" }],
  };

  const offered = KINDS.filter(({ value }) => options[value].length > 0);
  const hasFeature = (one: Kind): boolean =>
    one === "plan" ? Boolean(plan) : options[one].some(({ value }) => value === feature);

  const [picked, setPicked] = useState<string>();
  const chosen = offered.find(({ value }) => (picked ? value === picked : hasFeature(value)));
  const kind = (chosen ?? offered[0])?.value ?? "block";

  return (
    <>
      <RadioGroupField
        label="What"
        name="kind"
        options={offered}
        value={kind}
        onChange={setPicked}
        inline
      />
      <div className="grid gap-4 sm:grid-cols-2">
        <SelectField
          key={kind}
          name={kind === "limit" ? "feature" : kind}
          label={{ plan: "Plan", feature: "Feature", limit: "Limit", block: "What to block" }[kind]}
          options={options[kind]}
          defaultValue={kind === "plan" ? plan : feature}
          hint={kind === effect?.type ? why : undefined}
        />
        {kind === "limit" && (
          <TextField
            name="limit"
            label="Raise to"
            placeholder="A number, or unlimited"
            defaultValue={effect?.type === "limit" ? effect.limit : undefined}
            required
          />
        )}
      </div>
      {findingId && kind !== "block" && (
        <CheckboxField
          name="finding"
          value={findingId}
          label="End it sooner if the finding is resolved"
          defaultChecked
        />
      )}
    </>
  );
}
