import type { ReactNode } from "react";
import { Time } from "#app/ui/time.tsx";
import type { ComparedValues as Values } from "../finding.ts";

const SIDES = { stripe: "Stripe", record: "Our record", product: "Product's row" } as const;

type Side = NonNullable<Values["stripe"]>;

const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** Postgres keeps JSON keys in order of length, so the ones compared most are put first here. */
const LEADING = ["plan", "status", "has_access", "source"];

const placeOf = (field: string): number =>
  LEADING.includes(field) ? LEADING.indexOf(field) : LEADING.length;

const wordsOf = (field: string): string =>
  field.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();

function Value({ value }: { value: Side[string] }): ReactNode {
  if (value === null) return <span className="text-muted">none</span>;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string" && ISO_TIME.test(value))
    return <Time value={value} format="datetime" />;
  return value;
}

function SideValues({ side }: { side: Side | undefined }): ReactNode {
  if (!side) return <p className="text-muted">Not compared</p>;

  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-0.5">
      {Object.entries(side)
        .sort(([a], [b]) => placeOf(a) - placeOf(b))
        .map(([field, value]) => (
          <div key={field} className="contents">
            <dt className="text-muted first-letter:uppercase">{wordsOf(field)}</dt>
            <dd className="wrap-anywhere">
              <Value value={value} />
            </dd>
          </div>
        ))}
    </dl>
  );
}

/** What Stripe, our record and the product's row each say, side by side. */
export function ComparedValues({ values }: { values: Values }): ReactNode {
  return (
    <div className="@container">
      <div className="grid @xl:grid-cols-3 gap-px overflow-clip rounded-lg border bg-line text-[13px]">
        {(Object.keys(SIDES) as (keyof typeof SIDES)[]).map((name) => (
          <div key={name} className="min-w-0 bg-subtle px-3 py-2">
            <p className="mb-1 font-medium">{SIDES[name]}</p>
            <SideValues side={values[name]} />
          </div>
        ))}
      </div>
    </div>
  );
}
