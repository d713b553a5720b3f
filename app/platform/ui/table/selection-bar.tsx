import { type ReactNode, useState } from "react";
import { Button } from "../button.tsx";
import { filtersIn, useTableUrl } from "./use-table-url.ts";

interface SelectionBarProps {
  count: number;
  /** The whole page is selected, and the actions can take a filter. */
  canWiden: boolean;
  hasNextPage: boolean;
  onClear(): void;
  actions(filter: Record<string, string> | null): ReactNode;
}

export function SelectionBar(props: SelectionBarProps): ReactNode {
  const { count, canWiden, hasNextPage, onClear, actions } = props;
  const { params } = useTableUrl();
  const [isWide, setWide] = useState(false);

  const hasOtherPages = hasNextPage || params.has("cursor");

  return (
    <div className="sticky bottom-0 flex flex-wrap items-center gap-2 border-t bg-subtle px-4 py-2.5 sm:px-5">
      <p role="status" className="mr-2 font-medium">
        {isWide ? "All that match are selected, on every page" : `${count} selected`}
      </p>
      {canWiden && hasOtherPages && !isWide && (
        <Button size="sm" variant="ghost" onClick={() => setWide(true)}>
          Select all that match
        </Button>
      )}
      {actions(isWide ? filtersIn(Object.fromEntries(params)) : null)}
      <Button size="sm" variant="ghost" onClick={onClear} className="ml-auto">
        Clear selection
      </Button>
    </div>
  );
}
