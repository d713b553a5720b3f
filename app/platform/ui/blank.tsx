import type { ReactNode } from "react";

/** Shows a dash for a missing value, so that a gap never looks like a fault. */
export function orBlank(value: ReactNode): ReactNode {
  if (value !== null && value !== undefined && value !== "" && value !== false) return value;

  return (
    <span data-blank className="text-muted">
      —
    </span>
  );
}
