import type { ReactNode } from "react";
import { ascending, distinct } from "#app/platform/lib/groups.ts";
import { fieldInWords } from "#app/platform/ui/field-words.ts";
import { StoredValue } from "#app/platform/ui/stored-value.tsx";
import type { ComparedValues as Values } from "../finding.ts";

const SIDES = [
  { name: "stripe", label: "Stripe" },
  { name: "record", label: "Our record" },
  { name: "product", label: "Your app" },
] as const;

/** Postgres keeps JSON keys in order of length, so the ones compared most are put first here. */
const LEADING = ["plan", "status", "has_access", "source"];

const placeOf = (field: string): number =>
  LEADING.includes(field) ? LEADING.indexOf(field) : LEADING.length;

/** What Stripe, our record and the product each say, with like fields on one line. */
export function ComparedValues({ values }: { values: Values }): ReactNode {
  const sides = SIDES.filter(({ name }) => values[name]);
  const stated = sides.flatMap(({ name }) => Object.entries(values[name] ?? {}));
  const fields = distinct(stated.flatMap(([field, value]) => (value === null ? [] : field)));
  if (fields.length === 0) return null;

  return (
    <div className="max-w-3xl rounded-lg border bg-subtle px-1.5 py-0.5 text-[13px]">
      <table className="wrap-anywhere w-full table-fixed text-left **:[td,th]:px-1.5 **:[td,th]:py-0.5 [&_time]:whitespace-normal">
        <thead className="**:font-medium">
          <tr>
            <th scope="col" className="w-1/4 sm:w-32">
              <span className="sr-only">Field</span>
            </th>
            {sides.map(({ name, label }) => (
              <th key={name} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="align-top">
          {fields.sort(ascending(placeOf)).map((field) => (
            <tr key={field} className="border-t">
              <th scope="row" className="font-normal text-muted">
                {fieldInWords(field)}
              </th>
              {sides.map(({ name }) => (
                <Cell key={name} value={values[name]?.[field]} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Cell({ value }: { value: NonNullable<Values["stripe"]>[string] | undefined }): ReactNode {
  return <td>{value !== undefined && <StoredValue value={value} />}</td>;
}
