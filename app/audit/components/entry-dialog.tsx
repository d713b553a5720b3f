import type { ReactNode } from "react";
import { type AuditEntry, describeAction } from "#app/audit/entry.ts";
import { BeforeAfter, type Change } from "#app/ui/before-after.tsx";
import { Callout } from "#app/ui/callout.tsx";
import { Dialog } from "#app/ui/dialog.tsx";
import { Facts } from "#app/ui/facts.tsx";
import { JsonView } from "#app/ui/json-view.tsx";
import { Time } from "#app/ui/time.tsx";
import { distinct } from "#app/values/groups.ts";

/** As a page receives it: JSON's types make a field of unknown content optional. */
export type ShownEntry = Omit<AuditEntry, "before" | "after"> & Partial<AuditEntry>;

/** One line for each value, with a nested one under its path: `features.export`. */
function flatten(value: unknown, path = ""): [string, string][] {
  if (value === null || value === undefined) return [];
  if (typeof value === "string") return [[path, value]];
  if (typeof value !== "object" || Array.isArray(value)) return [[path, JSON.stringify(value)]];

  return Object.entries(value).flatMap(([key, item]) =>
    flatten(item, path ? `${path}.${key}` : key),
  );
}

function changesOf(entry: ShownEntry): Change[] {
  const before = new Map(flatten(entry.before));
  const after = new Map(flatten(entry.after));

  return distinct([...before.keys(), ...after.keys()]).map((label) => ({
    label,
    before: before.get(label),
    after: after.get(label),
  }));
}

/** The reason or, failing that, the first few values: enough to tell entries apart in a list. */
export function gistOf(entry: ShownEntry): string {
  if (entry.erased) return "Details erased";
  if (entry.reason) return entry.reason;

  return changesOf(entry)
    .filter(({ label }) => label !== "id")
    .slice(0, 3)
    .map(({ label, before, after }) => {
      const values = new Set([before, after].filter(Boolean));
      return `${label}: ${[...values].join(" → ")}`;
    })
    .join(", ");
}

export function EntryDialog({ entry }: { entry: ShownEntry }): ReactNode {
  const changes = changesOf(entry);

  return (
    <Dialog
      label="Details"
      size="sm"
      variant="ghost"
      title={describeAction(entry.action)}
      description={`Entry ${entry.position} of the audit trail`}
      wide
    >
      {() => (
        <div className="space-y-4">
          <Facts
            items={[
              { label: "When", value: <Time value={entry.at} /> },
              { label: "Who", value: entry.actor },
              { label: "From", value: entry.address },
              { label: "Account", value: entry.account },
              { label: "Reason", value: entry.reason },
            ]}
          />
          {entry.erased && <Callout>This account's personal data has been erased.</Callout>}
          {changes.length > 0 && <BeforeAfter rows={changes} />}
          <JsonView value={entry} />
        </div>
      )}
    </Dialog>
  );
}
