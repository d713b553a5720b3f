import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { SelectField } from "#app/platform/ui/fields.tsx";

const OPTIONS = [1, 3, 7, 30].map((days) => ({ value: String(days), label: plural(days, "day") }));

export function SnoozeField(): ReactNode {
  return <SelectField name="days" label="For" options={OPTIONS} defaultValue="7" />;
}
