import { type ReactNode, useState } from "react";
import { HOUR } from "#app/platform/lib/instants.ts";
import { DateTimeField } from "#app/platform/ui/date-time-field.tsx";
import { RadioGroupField, SelectField } from "#app/platform/ui/fields.tsx";
import { formatDateTime } from "#app/platform/ui/time-format.ts";
import { useViewerClock } from "#app/platform/ui/viewer-clock.tsx";
import { isAtWeekend, mondayMorning } from "../weekend.ts";

const LENGTHS = [
  { value: "1", label: "1 hour" },
  { value: "24", label: "1 day" },
  { value: "weekend", label: "Until Monday morning" },
  { value: "168", label: "7 days" },
  { value: "720", label: "30 days" },
];

const AS_ASKED = { value: "asked", label: "As asked" };
const CUSTOM = { value: "custom", label: "Other" };

interface LengthFieldProps {
  label: string;
  hint?: string;
  /** When the length starts to count, if not at once. */
  from?: string | null;
  /** The expiry of a request. Only shorter lengths are then offered, and none need be chosen. */
  asked?: string;
}

/** Sends `hours` or `expiresAt`. The server counts the hours, so a browser's clock plays no part in them. */
export function LengthField({ label, hint, from, asked }: LengthFieldProps): ReactNode {
  const { now, timeZone } = useViewerClock();
  const [chosen, setChosen] = useState(asked ? AS_ASKED.value : "24");
  const [weekendZone, setWeekendZone] = useState(timeZone);

  const start = Math.max(now, from ? Date.parse(from) : now);
  const monday = mondayMorning(start, weekendZone);
  const endOf = (value: string): number =>
    value === "weekend" ? monday.getTime() : start + Number(value) * HOUR;

  const isOffered = ({ value }: { value: string }): boolean =>
    !asked || value === chosen || endOf(value) < Date.parse(asked);
  const isHours = Number(chosen) > 0;
  const endsAtWeekend = isHours && Number(chosen) > 1 && isAtWeekend(endOf(chosen), timeZone);

  return (
    <>
      <RadioGroupField
        name="length"
        label={label}
        hint={[
          endsAtWeekend && "That ends at a weekend, when nobody may be here to extend it.",
          hint,
        ]
          .filter(Boolean)
          .join(" ")}
        options={[...(asked ? [AS_ASKED] : []), ...LENGTHS.filter(isOffered), CUSTOM]}
        value={chosen}
        onChange={setChosen}
        inline
      />
      {isHours && <input type="hidden" name="hours" value={chosen} />}
      {chosen === CUSTOM.value && <DateTimeField name="expiresAt" label="Expires" required />}
      {chosen === "weekend" && (
        <>
          <input type="hidden" name="expiresAt" value={monday.toISOString()} />
          <SelectField
            name=""
            label="Monday at 09:00 in"
            hint={`It ends on ${formatDateTime(monday, timeZone)}, your time.`}
            options={zoneOptions(timeZone)}
            value={weekendZone}
            onChange={({ target }) => setWeekendZone(target.value)}
          />
        </>
      )}
    </>
  );
}

/** The viewer's own first. A browser may not list it, as with UTC. */
const zoneOptions = (own: string): { value: string; label: string }[] =>
  [...new Set([own, ...Intl.supportedValuesOf("timeZone")])].map((zone) => ({
    value: zone,
    label: zone.replaceAll("_", " "),
  }));
