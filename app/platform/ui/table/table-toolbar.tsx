import { Download, ListFilter } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button, LinkButton } from "../button.tsx";
import { type Filter, FilterControl } from "./filter-control.tsx";
import { useTableUrl } from "./use-table-url.ts";

export interface ToolbarProps {
  filters?: readonly Filter[];
  /** A CSV route. The link adds the current filters and order. */
  exportHref?: string;
  /** More controls, at the right of the toolbar. */
  actions?: ReactNode;
}

/** The link that removes the filters, or null when none is set. */
export function useClearFiltersHref(filters: readonly Filter[] = []): string | null {
  const { params, hrefWith } = useTableUrl();
  if (!filters.some(({ name }) => params.get(name))) return null;

  return hrefWith(Object.fromEntries(filters.map(({ name }) => [name, null])));
}

export function TableToolbar(props: ToolbarProps): ReactNode {
  const { filters = [], exportHref, actions } = props;
  const { params } = useTableUrl();
  const clearHref = useClearFiltersHref(filters);

  // On a phone, a stack of filters would push the rows off the screen.
  const [expanded, setExpanded] = useState(false);
  const foldable = filters.length > 2;
  const folded = foldable && !expanded;

  if (filters.length === 0 && !exportHref && !actions) return null;

  const [exportPath, fixed] = (exportHref ?? "").split("?");
  params.delete("cursor");
  for (const [name, value] of new URLSearchParams(fixed)) params.set(name, value);

  return (
    <div className="flex flex-wrap items-center gap-2 border-b px-4 py-3 sm:px-5">
      {filters.map((filter, index) => (
        <div
          key={filter.name}
          className={
            folded && index > 0 && !params.get(filter.name) ? "hidden sm:contents" : "contents"
          }
        >
          <FilterControl filter={filter} />
        </div>
      ))}
      {foldable && (
        <Button
          size="sm"
          icon={ListFilter}
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
          className="sm:hidden"
        >
          Filters
        </Button>
      )}
      {clearHref && (
        <LinkButton to={clearHref} variant="ghost" size="sm" preventScrollReset>
          Clear filters
        </LinkButton>
      )}
      <div className="ml-auto flex flex-wrap items-center gap-2 empty:hidden">
        {actions}
        {exportHref && (
          <LinkButton to={`${exportPath}?${params}`} size="sm" icon={Download} reloadDocument>
            <span className="max-sm:sr-only">Export CSV</span>
          </LinkButton>
        )}
      </div>
    </div>
  );
}
