import { useLocation, useNavigate } from "@remix-run/react";
import {
  type ColumnDef,
  type ReactTable,
  type RowSelectionState,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { type ReactNode, useMemo, useState } from "react";
import { useTableUrl } from "./use-table-url.ts";

type Order = "asc" | "desc";

export interface Column<Row> {
  /** Also the value of `sort` in the URL. */
  id: string;
  header: string;
  cell: (row: Row) => ReactNode;
  /** True sorts ascending on the first click. Pass "desc" for times and amounts. */
  sortable?: boolean | Order;
  align?: "right";
  /** For a lesser detail. The first column and the buttons are always shown. */
  hideOnPhone?: boolean;
  /** Marks a column of buttons, whose header is for screen readers only. */
  hideHeader?: boolean;
  className?: string;
}

export interface ModelOptions<Row> {
  columns: readonly Column<Row>[];
  rowId: (row: Row) => string;
  /** The order that the server uses when the URL names none. */
  defaultSort?: { sort: string; order: Order };
  /** Which rows may be selected. By default, all. */
  canSelect?: (row: Row) => boolean;
}

const features = tableFeatures({ rowSortingFeature, rowSelectionFeature });

export type TableModel<Row extends object> = ReactTable<typeof features, Row>;

/** TanStack's model of the table, sorted by the server through the URL. */
export function useTableModel<Row extends object>(
  data: readonly Row[],
  { columns, rowId, defaultSort, canSelect }: ModelOptions<Row>,
): TableModel<Row> {
  const { params, hrefWith } = useTableUrl();
  const navigate = useNavigate();
  const { search } = useLocation();

  const sort = params.get("sort") ?? defaultSort?.sort;
  const desc = (params.get("order") ?? defaultSort?.order) === "desc";
  const sorting = useMemo(() => (sort ? [{ id: sort, desc }] : []), [sort, desc]);

  // A selection belongs to one view, so that a bulk action never reaches rows out of sight.
  const [rowSelection, setRowSelection] = useState<RowSelectionState>({});
  const [selectedIn, setSelectedIn] = useState(search);
  if (selectedIn !== search) {
    setSelectedIn(search);
    setRowSelection({});
  }

  const definitions = useMemo(
    () =>
      columns.map(
        ({ id, sortable }): ColumnDef<typeof features, Row> => ({
          id,
          // TanStack sorts only columns that have an accessor, even when the server does the work.
          accessorFn: (row) => row,
          enableSorting: Boolean(sortable),
          sortDescFirst: sortable === "desc",
        }),
      ),
    [columns],
  );

  return useTable({
    features,
    columns: definitions,
    data,
    getRowId: rowId,
    state: { sorting, rowSelection },
    manualSorting: true,
    enableMultiSort: false,
    enableSortingRemoval: false,
    enableRowSelection: (row) => canSelect?.(row.original) ?? true,
    onRowSelectionChange: setRowSelection,
    onSortingChange(update) {
      const [next] = typeof update === "function" ? update(sorting) : update;
      if (!next) return;

      navigate(hrefWith({ sort: next.id, order: next.desc ? "desc" : "asc" }), {
        preventScrollReset: true,
      });
    },
  });
}
