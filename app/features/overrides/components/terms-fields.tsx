import { useFetcher } from "@remix-run/react";
import { type ReactNode, useEffect, useState } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { DateTimeField } from "#app/platform/ui/date-time-field.tsx";
import { CheckboxField, TextareaField, TextField } from "#app/platform/ui/fields.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import type { Choices } from "../choices.server.ts";
import { OVERRIDE_ACTIONS } from "../paths.ts";
import { type EffectDefaults, EffectFields } from "./effect-fields.tsx";
import { LengthField } from "./length-field.tsx";
import { OpenOverrides } from "./other-overrides.tsx";

/** The fields of a new override. It loads its choices itself, and with an account what suits that. */
export function TermsFields({
  accountId = "",
  ...defaults
}: EffectDefaults & { accountId?: string }): ReactNode {
  const { load, data: choices } = useFetcher<Serialized<Choices>>();
  const [startsLater, setStartsLater] = useState(false);
  const [startsAt, setStartsAt] = useState("");

  const query = new URLSearchParams({
    account: accountId,
    feature: defaults.feature ?? "",
  }).toString();
  useEffect(() => load(`${OVERRIDE_ACTIONS}?${query}`), [load, query]);

  if (!choices) {
    return (
      <p role="status" className="py-24 text-center text-muted">
        Loading plans and features…
      </p>
    );
  }

  return (
    <>
      <OpenOverrides overrides={choices.open} />
      <EffectFields choices={choices} {...defaults} />
      <LengthField
        label="For how long"
        from={startsLater ? startsAt : null}
        hint={`Over ${plural(choices.days, "day")} needs approval from an admin other than you.`}
      />
      <CheckboxField
        name=""
        label="Start later"
        onChange={({ target }) => setStartsLater(target.checked)}
      />
      {startsLater && (
        <DateTimeField
          name="startsAt"
          label="Starts"
          value={startsAt}
          onChange={setStartsAt}
          required
        />
      )}
      <ReasonField />
      <TextField
        name="ticket"
        label="Ticket (optional)"
        placeholder="A link or a number"
        maxLength={500}
      />
    </>
  );
}

export function ReasonField(): ReactNode {
  return (
    <TextareaField
      name="reason"
      label="Reason"
      hint="Kept in the audit trail. The customer never sees it."
      rows={2}
      maxLength={1000}
      required
    />
  );
}
