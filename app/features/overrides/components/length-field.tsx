import { type ReactNode, useState } from "react";
import { DateTimeField } from "#app/platform/ui/date-time-field.tsx";
import { RadioGroupField } from "#app/platform/ui/fields.tsx";

const CUSTOM = "";

const LENGTHS = [
  { value: "1", label: "1 hour" },
  { value: "24", label: "1 day" },
  { value: "72", label: "A weekend (3 days)" },
  { value: "168", label: "7 days" },
  { value: "720", label: "30 days" },
  { value: CUSTOM, label: "Until…" },
];

/** Sends `hours` or `expiresAt`. The server counts the hours, so a browser's clock plays no part. */
export function LengthField({ label, hint }: { label: string; hint?: string }): ReactNode {
  const [hours, setHours] = useState("24");

  return (
    <>
      <RadioGroupField
        name="hours"
        {...{ label, hint }}
        options={LENGTHS}
        value={hours}
        onChange={setHours}
        inline
      />
      {hours === CUSTOM && <DateTimeField name="expiresAt" label="Expires" required />}
    </>
  );
}
