import type { ReactNode } from "react";
import { BeforeAfter } from "#app/platform/ui/before-after.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Dialog } from "#app/platform/ui/dialog.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { fieldInWords } from "#app/platform/ui/field-words.ts";
import { JsonView } from "#app/platform/ui/json-view.tsx";
import { StoredValue } from "#app/platform/ui/stored-value.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { detailsOf, type Scalar } from "../details.ts";
import { type AuditEntry, describeAction } from "../entry.ts";

/** As a page receives it: JSON's types make a field of unknown content optional. */
export type ShownEntry = Omit<AuditEntry, "before" | "after"> & Partial<AuditEntry>;

export function EntryDialog({ entry }: { entry: ShownEntry }): ReactNode {
  return (
    <Dialog
      label="Details"
      size="sm"
      variant="ghost"
      title={describeAction(entry.action)}
      description={`Entry ${entry.position} of the audit trail`}
      wide
    >
      <div className="space-y-4">
        <Details entry={entry} />
        {entry.erased && <Callout>This account's personal data has been erased.</Callout>}
        <JsonView value={entry} />
      </div>
    </Dialog>
  );
}

const shown = (value: Scalar | undefined): ReactNode =>
  value !== undefined && <StoredValue value={value} />;

/** What changed, side by side, and then what did not. */
function Details({ entry }: { entry: ShownEntry }): ReactNode {
  const details = detailsOf(entry);
  const hasBothSides = Boolean(entry.before && entry.after);
  const changed = details.filter(({ before, after }) => hasBothSides && before !== after);
  const others = details.filter((detail) => !changed.includes(detail));

  return (
    <>
      <Facts
        items={[
          { label: "When", value: <Time value={entry.at} /> },
          { label: "Who", value: entry.actor },
          entry.address !== null && { label: "From", value: entry.address },
          entry.account !== null && { label: "Account", value: entry.account },
          entry.reason !== null && { label: "Reason", value: entry.reason },
        ]}
      />
      {changed.length > 0 && (
        <BeforeAfter
          rows={changed.map(({ field, before, after }) => ({
            label: fieldInWords(field),
            before: shown(before),
            after: shown(after),
          }))}
        />
      )}
      {others.length > 0 && (
        <div className="rounded-lg border bg-subtle p-3 text-[13px]">
          <Facts
            items={others.map(({ field, before, after }) => ({
              label: fieldInWords(field),
              value: shown(after ?? before),
            }))}
          />
        </div>
      )}
    </>
  );
}
