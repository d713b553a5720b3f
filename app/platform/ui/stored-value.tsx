import type { ReactNode } from "react";
import { Time } from "./time.tsx";

const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** A value of stored JSON, whose type is known only by its look. */
export function StoredValue({ value }: { value: string | number | boolean | null }): ReactNode {
  if (value === null) return <span className="text-muted">none</span>;
  if (typeof value === "boolean") return value ? "yes" : "no";

  const isTime = typeof value === "string" && ISO_TIME.test(value);
  return isTime ? <Time value={value} format="datetime" /> : value;
}
