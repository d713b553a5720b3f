import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, ChevronsUpDown } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { orBlank } from "../blank.tsx";
import { onRowClick, onRowKeyDown } from "./row-movement.ts";
import type { Column, TableModel } from "./table-model.ts";

interface TableGridProps<Row extends object> {
  table: TableModel<Row>;
  label: string;
  columns: readonly Column<Row>[];
  selectable: boolean;
  keepsColumns?: boolean;
  rowHref?: (row: Row) => string | null | undefined;
  rowDetail?: (row: Row) => ReactNode;
  rowLabel: (row: Row) => string;
}

const CELL = "px-3 first:pl-4 last:pr-4 sm:first:pl-5 sm:last:pr-5";

const SORTS = {
  asc: { icon: ArrowUp, aria: "ascending" },
  desc: { icon: ArrowDown, aria: "descending" },
  none: { icon: ChevronsUpDown, aria: undefined },
} as const;

function cellClass<Row>({ align, className }: Column<Row>): string {
  return clsx(CELL, align === "right" && "text-right tabular-nums", className);
}

/** What a cell becomes when its row is stacked on a phone. The stylesheet lays each kind out. */
function cellKind<Row>({ hideHeader, hideOnPhone }: Column<Row>, isFirst: boolean): string {
  if (hideHeader) return "actions";
  if (isFirst) return "title";

  return hideOnPhone ? "minor" : "detail";
}

export function TableGrid<Row extends object>(props: TableGridProps<Row>): ReactNode {
  const { table, label, columns, selectable, keepsColumns, rowHref, rowDetail, rowLabel } = props;
  const [expanded, setExpanded] = useState<Record<string, boolean>>({});

  return (
    <table
      aria-label={label}
      className={clsx("w-full text-left", !keepsColumns && "stacks-on-phone")}
    >
      <TableHead {...props} />
      <tbody>
        {table.getRowModel().rows.map((row, index) => {
          const href = rowHref?.(row.original);

          const isExpanded = expanded[row.id] === true;

          return (
            <Fragment key={row.id}>
              <tr
                tabIndex={index === 0 ? 0 : -1}
                onKeyDown={onRowKeyDown}
                onClick={onRowClick}
                className={clsx(
                  "border-t -outline-offset-2 *:py-2.5",
                  (href || rowDetail) && "cursor-pointer",
                  row.getIsSelected() ? "bg-accent-soft" : (href || rowDetail) && "hover:bg-canvas",
                )}
              >
                {selectable && (
                  <td data-cell="select" className={clsx(CELL, "pr-0")}>
                    <input
                      type="checkbox"
                      data-row-select
                      aria-label={`Select ${rowLabel(row.original)}`}
                      checked={row.getIsSelected()}
                      disabled={!row.getCanSelect()}
                      onChange={row.getToggleSelectedHandler()}
                      className="block size-4"
                    />
                  </td>
                )}
                {columns.map((column, position) => (
                  <td
                    key={column.id}
                    data-cell={cellKind(column, position === 0)}
                    data-label={column.header}
                    className={cellClass(column)}
                  >
                    <div>
                      {column.hideHeader
                        ? column.cell(row.original)
                        : orBlank(column.cell(row.original))}
                    </div>
                  </td>
                ))}
                {rowHref && (
                  <td data-cell="open" className="w-0 pr-2 sm:pr-3">
                    {href && (
                      <Link
                        to={href}
                        data-row-link
                        aria-label={`Open ${rowLabel(row.original)}`}
                        className="-my-1 block w-fit rounded p-1 text-muted hover:text-accent"
                      >
                        <ChevronRight aria-hidden className="size-4" />
                      </Link>
                    )}
                  </td>
                )}
                {rowDetail && (
                  <td data-cell="open" className="w-0 pr-2 sm:pr-3">
                    <button
                      type="button"
                      data-row-link
                      aria-label={`Details of ${rowLabel(row.original)}`}
                      aria-expanded={isExpanded}
                      onClick={() => setExpanded({ ...expanded, [row.id]: !isExpanded })}
                      className="-my-1 block rounded p-1 text-muted hover:text-accent"
                    >
                      <ChevronDown
                        aria-hidden
                        className={clsx("size-4", isExpanded && "rotate-180")}
                      />
                    </button>
                  </td>
                )}
              </tr>
              {isExpanded && (
                <tr tabIndex={-1} onKeyDown={onRowKeyDown} className="bg-canvas -outline-offset-2">
                  <td
                    colSpan={columns.length + (selectable ? 2 : 1)}
                    className={clsx(CELL, "py-3")}
                  >
                    {rowDetail?.(row.original)}
                  </td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}

function TableHead<Row extends object>(props: TableGridProps<Row>): ReactNode {
  const { table, columns, selectable, rowHref, rowDetail } = props;
  const allSelected = table.getIsAllRowsSelected();

  return (
    <thead className="whitespace-nowrap text-muted text-xs">
      <tr className="*:h-9 *:font-medium">
        {selectable && (
          <th scope="col" className={clsx(CELL, "w-0 pr-0")}>
            <input
              type="checkbox"
              aria-label="Select every row on this page"
              ref={(box) => {
                if (box) box.indeterminate = !allSelected && table.getIsSomeRowsSelected();
              }}
              checked={allSelected}
              onChange={table.getToggleAllRowsSelectedHandler()}
              className="block size-4"
            />
          </th>
        )}
        {columns.map((column) => {
          const model = table.getColumn(column.id);
          const sorted = column.sortable && model?.getIsSorted();
          const { icon: Icon, aria } = SORTS[sorted || "none"];

          return (
            <th key={column.id} scope="col" aria-sort={aria} className={cellClass(column)}>
              {column.sortable ? (
                <button
                  type="button"
                  onClick={model?.getToggleSortingHandler()}
                  className={clsx(
                    "inline-flex items-center gap-1 rounded py-1 hover:text-ink",
                    sorted && "text-ink",
                  )}
                >
                  {column.header}
                  <Icon aria-hidden className="size-3" />
                </button>
              ) : (
                <span className={clsx(column.hideHeader && "sr-only")}>{column.header}</span>
              )}
            </th>
          );
        })}
        {(rowHref || rowDetail) && (
          <th scope="col">
            <span className="sr-only">Open</span>
          </th>
        )}
      </tr>
    </thead>
  );
}
