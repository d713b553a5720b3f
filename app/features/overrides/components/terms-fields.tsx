import { useFetcher } from "@remix-run/react";
import { type ReactNode, useEffect, useState } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { DateTimeField } from "#app/platform/ui/date-time-field.tsx";
import { CheckboxField, TextareaField, TextField } from "#app/platform/ui/fields.tsx";
import type { Choices } from "../choices.server.ts";
import { OVERRIDE_ACTIONS } from "../paths.ts";
import { type EffectDefaults, EffectFields } from "./effect-fields.tsx";
import { LengthField } from "./length-field.tsx";

/** The fields of a new override. It loads the catalogue's choices itself. */
export function TermsFields(defaults: EffectDefaults): ReactNode {
  const { load, data: choices } = useFetcher<Choices>();
  const [startsLater, setStartsLater] = useState(false);

  useEffect(() => load(OVERRIDE_ACTIONS), [load]);

  if (!choices) {
    return (
      <p role="status" className="py-24 text-center text-muted">
        Loading plans and features…
      </p>
    );
  }

  return (
    <>
      <EffectFields choices={choices} {...defaults} />
      <LengthField
        label="For how long"
        hint={`Over ${plural(choices.days, "day")} needs approval from an admin other than you.`}
      />
      <CheckboxField
        name=""
        label="Start later"
        onChange={({ target }) => setStartsLater(target.checked)}
      />
      {startsLater && <DateTimeField name="startsAt" label="Starts" required />}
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
