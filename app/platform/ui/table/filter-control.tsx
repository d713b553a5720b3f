import { clsx } from "clsx";
import { Search } from "lucide-react";
import type { ReactNode } from "react";
import { DateTimeInput } from "../date-time-field.tsx";
import type { Option } from "../fields.tsx";
import { useFilterValue } from "./use-filter-value.ts";

/** `name` is the filter's parameter in the URL. An empty filter is left out of it. */
export type Filter = { name: string; label: string } & (
  | { type: "text"; placeholder?: string }
  | { type: "select"; options: readonly Option[]; allLabel?: string }
  | { type: "datetime" }
);

const TYPING_PAUSE_MS = 350;

const PILL =
  "control flex min-h-8 items-center gap-1.5 py-0 -outline-offset-1 outline-accent focus-within:outline-2 max-sm:grow sm:text-[13px]";
const INNER = "h-7.5 min-w-0 flex-1 bg-surface outline-none placeholder:text-muted";

export function FilterControl({ filter }: { filter: Filter }): ReactNode {
  const [value, change] = useFilterValue(filter.name);

  if (filter.type === "text") {
    return (
      <div className={clsx(PILL, "w-36 sm:w-56")}>
        <Search aria-hidden className="size-3.5 shrink-0 text-muted" />
        <input
          type="search"
          aria-label={filter.label}
          placeholder={filter.placeholder ?? filter.label}
          value={value}
          onChange={({ target }) => change(target.value, TYPING_PAUSE_MS)}
          onKeyDown={({ key }) => key === "Enter" && change(value, 0)}
          className={INNER}
        />
      </div>
    );
  }

  return (
    <div className={clsx(PILL, "pr-0.5", value && "border-accent")}>
      <span aria-hidden className="whitespace-nowrap text-muted">
        {filter.label}
      </span>
      {filter.type === "select" ? (
        <select
          aria-label={filter.label}
          value={value}
          onChange={({ target }) => change(target.value, 0)}
          className={clsx(INNER, "field-sizing-content pr-7 font-medium sm:max-w-56")}
        >
          <option value="">{filter.allLabel ?? "All"}</option>
          {filter.options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      ) : (
        <DateTimeInput
          aria-label={filter.label}
          value={value}
          onChange={(iso) => change(iso, TYPING_PAUSE_MS)}
          className={clsx(INNER, !value && "text-muted")}
        />
      )}
    </div>
  );
}
