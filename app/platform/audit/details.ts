import { distinct } from "#app/platform/lib/groups.ts";
import { fieldInWords } from "#app/platform/ui/field-words.ts";
import type { AuditEntry } from "./entry.ts";

export type Scalar = string | number | boolean;

interface Detail {
  /** A nested value goes by its path: `effect.plan`. */
  field: string;
  before: Scalar | undefined;
  after: Scalar | undefined;
}

function flatten(value: unknown, path = ""): [string, Scalar][] {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return [[path, JSON.stringify(value)]];
  if (typeof value !== "object") return [[path, value as Scalar]];

  return Object.entries(value).flatMap(([key, item]) =>
    flatten(item, path ? `${path}.${key}` : key),
  );
}

/** Each value that an entry holds from before its action or after it. */
export function detailsOf(entry: Partial<AuditEntry>): Detail[] {
  const before = new Map(flatten(entry.before));
  const after = new Map(flatten(entry.after));

  return distinct([...before.keys(), ...after.keys()]).map((field) => ({
    field,
    before: before.get(field),
    after: after.get(field),
  }));
}

/** Our own ids and exact times, which mean nothing at a glance. */
const OPAQUE = /^([\da-f]{8}(-[\da-f]{4}){3}-|\d{4}-\d\d-\d\dT)/;

/** The reason or, failing that, the first few values: enough to tell entries apart in a list. */
export function gistOf(entry: Partial<AuditEntry>): string {
  if (entry.erased) return "Details erased";
  if (entry.reason) return entry.reason;

  return detailsOf(entry)
    .filter(
      ({ field, before, after }) => !field.includes(".") && !OPAQUE.test(`${after ?? before}`),
    )
    .slice(0, 3)
    .map(({ field, before, after }) => {
      const values = distinct([before, after].filter((value) => value !== undefined));
      return `${fieldInWords(field)}: ${values.join(" → ")}`;
    })
    .join(" · ");
}
