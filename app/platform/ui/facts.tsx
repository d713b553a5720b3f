import { clsx } from "clsx";
import type { ReactNode } from "react";
import { orBlank } from "./blank.tsx";

export interface Fact {
  label: string;
  value: ReactNode;
}

interface FactsProps {
  /** False and null entries are skipped, so a fact can be conditional. */
  items: readonly (Fact | false | null | undefined)[];
  /** "rows" puts each label beside its value. "grid" puts it above, in as many columns as fit. */
  layout?: "rows" | "grid";
}

export function Facts({ items, layout = "rows" }: FactsProps): ReactNode {
  const rows = layout === "rows";

  return (
    <dl
      className={clsx(
        "grid",
        rows
          ? "grid-cols-[fit-content(40%)_minmax(0,1fr)] gap-x-8 gap-y-2.5"
          : "grid-cols-[repeat(auto-fit,minmax(9rem,1fr))] gap-x-6 gap-y-4",
      )}
    >
      {items.map(
        (fact) =>
          fact && (
            <div key={fact.label} className={rows ? "contents" : "min-w-0 space-y-0.5"}>
              <dt className={clsx("text-muted", !rows && "text-[13px]")}>{fact.label}</dt>
              <dd className="wrap-anywhere">{orBlank(fact.value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
