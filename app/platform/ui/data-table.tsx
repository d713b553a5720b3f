import { clsx } from "clsx";
import type { ReactNode } from "react";
import { EmptyState, type EmptyStateProps } from "./empty-state.tsx";
import { SelectionBar } from "./table/selection-bar.tsx";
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
  /** Shown beneath the row when it is clicked. Not for a table with `rowHref`. */
  rowDetail?: (row: Row) => ReactNode;
  /** Names a row for screen readers. By default, its id. */
  rowLabel?: (row: Row) => string;
  /** Shown when there is no row and no filter. */
  empty?: EmptyStateProps;
  /**
   * Adds checkboxes. Rendered while any row is selected. `filter` is the URL's filters once the
   * person has widened the selection to all that match, and null until then.
   */
  bulkActions?: (selected: Row[], filter: Record<string, string> | null) => ReactNode;
  /** Offers to widen the selection of a whole page to the other pages. */
  selectsAllMatches?: boolean;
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
            rowDetail={props.rowDetail}
            {...{ table, label, columns, rowHref, rowLabel }}
            selectable={Boolean(bulkActions)}
          />
        )}
      </div>
      {bulkActions && selected.length > 0 && (
        <SelectionBar
          // Ticking or unticking a row narrows a widened selection again.
          key={selected.length}
          count={selected.length}
          canWiden={Boolean(props.selectsAllMatches && page) && table.getIsAllRowsSelected()}
          hasNextPage={Boolean(page?.next)}
          onClear={() => table.resetRowSelection(true)}
          actions={(filter) =>
            bulkActions(
              selected.map((row) => row.original),
              filter,
            )
          }
        />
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
