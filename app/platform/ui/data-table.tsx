import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";
import { EmptyState, type EmptyStateProps } from "./empty-state.tsx";
import { TableGrid } from "./table/table-grid.tsx";
import { type ModelOptions, useTableModel } from "./table/table-model.ts";
import { TablePager } from "./table/table-pager.tsx";
import { TableToolbar, type ToolbarProps, useClearFiltersHref } from "./table/table-toolbar.tsx";
import { useTableUrl } from "./table/use-table-url.ts";

export type { Filter } from "./table/filter-control.tsx";
export type { Column } from "./table/table-model.ts";

type Source<Row> =
  | { page: { data: readonly Row[]; next: string | null }; rows?: never }
  | { rows: readonly Row[]; page?: never };

interface DataTableProps<Row> extends ModelOptions<Row>, ToolbarProps {
  /** What the rows are, such as "Accounts". */
  label: string;
  /** Makes the whole row open this path. */
  rowHref?: (row: Row) => string | null | undefined;
  /** Names a row for screen readers. By default, its id. */
  rowLabel?: (row: Row) => string;
  /** Shown when there is no row and no filter. */
  empty?: EmptyStateProps;
  /** Adds checkboxes. Rendered while any row is selected. */
  bulkActions?: (selected: Row[], clear: () => void) => ReactNode;
  /** Drops the border, for use inside a flush `Card`. */
  embedded?: boolean;
  /** For a grid that is read across, which scrolls sideways on a phone where others stack. */
  keepsColumns?: boolean;
}

/**
 * Give it a `page` for keyset paging, or `rows` for a short list. Sorting (`sort`, `order`),
 * filters and paging (`cursor`) live in the URL, and the loader applies them.
 */
export function DataTable<Row extends object>(props: DataTableProps<Row> & Source<Row>): ReactNode {
  const { label, columns, page, rowHref, rowLabel = props.rowId, bulkActions, embedded } = props;
  const rows = page ? page.data : props.rows;
  const table = useTableModel(rows, props);
  const { loading } = useTableUrl();

  const selected = table.getSelectedRowModel().rows.filter((row) => row.getCanSelect());
  const clearSelection = (): void => table.resetRowSelection(true);

  return (
    <div
      className={clsx(
        "min-w-0",
        !embedded && "overflow-clip rounded-xl border bg-surface shadow-card",
      )}
    >
      <TableToolbar {...props} />
      <div aria-busy={loading} className="dims-while-busy relative overflow-x-auto">
        {rows.length === 0 ? (
          <NoRows {...props} paged={Boolean(page)} />
        ) : (
          <TableGrid
            keepsColumns={props.keepsColumns}
            {...{ table, label, columns, rowHref, rowLabel }}
            selectable={Boolean(bulkActions)}
          />
        )}
      </div>
      {bulkActions && selected.length > 0 && (
        <div className="sticky bottom-0 flex flex-wrap items-center gap-2 border-t bg-subtle px-4 py-2.5 sm:px-5">
          <p role="status" className="mr-2 font-medium">
            {selected.length} selected
          </p>
          {bulkActions(
            selected.map((row) => row.original),
            clearSelection,
          )}
          <Button size="sm" variant="ghost" onClick={clearSelection} className="ml-auto">
            Clear selection
          </Button>
        </div>
      )}
      {page && <TablePager label={label} count={rows.length} next={page.next} />}
    </div>
  );
}

function NoRows(props: ToolbarProps & { empty?: EmptyStateProps; paged: boolean }): ReactNode {
  const { filters, empty = { title: "Nothing here yet" }, paged } = props;
  const { params } = useTableUrl();
  const filtered = useClearFiltersHref(filters) !== null;

  if (paged && params.has("cursor")) return <EmptyState title="No more rows" />;

  // "Nothing matches" would hide that nothing was looked at.
  if (!filtered || empty.kind === "unchecked") return <EmptyState {...empty} />;

  return (
    <EmptyState
      kind="no-match"
      title="Nothing matches these filters"
      description="Change or clear them to see more."
    />
  );
}
