import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { LinkButton } from "#app/ui/button.tsx";
import { type Filter, FilterControl } from "./filter-control.tsx";
import { useTableUrl } from "./use-table-url.ts";

export interface ToolbarProps {
  filters?: readonly Filter[];
  /** A CSV route. The link adds the current filters and order. */
  exportHref?: string;
  exportForbidden?: string | null;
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
  const { filters = [], exportHref, exportForbidden, actions } = props;
  const { params } = useTableUrl();
  const clearHref = useClearFiltersHref(filters);

  if (filters.length === 0 && !exportHref && !actions) return null;

  const [exportPath, fixed] = (exportHref ?? "").split("?");
  params.delete("cursor");
  for (const [name, value] of new URLSearchParams(fixed)) params.set(name, value);

  return (
    <div className="flex flex-wrap items-center gap-2 border-b px-4 py-3 sm:px-5">
      {filters.map((filter) => (
        <FilterControl key={filter.name} filter={filter} />
      ))}
      {clearHref && (
        <LinkButton to={clearHref} variant="ghost" size="sm" preventScrollReset>
          Clear filters
        </LinkButton>
      )}
      <div className="ml-auto flex flex-wrap items-center gap-2 empty:hidden">
        {actions}
        {exportHref && (
          <LinkButton
            to={`${exportPath}?${params}`}
            size="sm"
            icon={Download}
            forbidden={exportForbidden}
            reloadDocument
          >
            Export CSV
          </LinkButton>
        )}
      </div>
    </div>
  );
}
