import {
  BellOff,
  CalendarPlus,
  Check,
  LockOpen,
  type LucideIcon,
  RotateCcw,
  Send,
  Wrench,
  X,
} from "lucide-react";
import type { ReactNode } from "react";
import { SnoozeField } from "#app/features/findings/components/snooze-field.tsx";
import { LengthField } from "#app/features/overrides/components/length-field.tsx";
import { TermsFields } from "#app/features/overrides/components/terms-fields.tsx";
import { descending } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { CheckboxField, TextField } from "#app/platform/ui/fields.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import { filtersIn } from "#app/platform/ui/table/use-table-url.ts";
import { type ActionName, countOutcomes, OUTCOMES, type Preview } from "../run.ts";
import type { ListName } from "../target.ts";
import { ABOUT, BULK_PATH, describeCounts, titleOf } from "../words.ts";
import { resultColumns } from "./results.tsx";
import { useUnavailable } from "./use-unavailable.ts";

/** A filter is for the action's own list, unless `list` says that it is for findings. */
type BulkTarget =
  | Partial<Record<ListName, string[]>>
  | { filter: object; list?: "findings" }
  | { incident: string }
  | { retry: number };

interface BulkDialogProps extends Pick<ButtonStyle, "variant" | "size"> {
  action: ActionName;
  target: BulkTarget;
  /** The button's text. By default, the action's name. */
  label?: string;
  /** Filled in as the reason, so that confirming takes no typing. */
  reason?: string;
}

interface Form {
  icon: LucideIcon;
  label: string;
  /** Filled in before the preview, which depends on them. They include the reason. */
  before?: ReactNode;
  /** Shown under the preview. */
  beside?: ReactNode;
  reason?: string;
}

const FORMS: Record<ActionName, Form> = {
  repair: { icon: Wrench, label: "Repair", reason: "Make the app match Stripe" },
  acknowledge: { icon: Check, label: "Acknowledge" },
  snooze: {
    icon: BellOff,
    label: "Snooze",
    beside: <SnoozeField />,
    reason: "To look at later",
  },
  reopen: { icon: RotateCcw, label: "Reopen", reason: "To be fixed now" },
  grant: { icon: LockOpen, label: "Grant override", before: <TermsFields /> },
  extend: {
    icon: CalendarPlus,
    label: "Extend",
    before: (
      <>
        <LengthField label="By how long" />
        <Reason />
      </>
    ),
  },
  revoke: { icon: X, label: "Revoke" },
  send: {
    icon: Send,
    label: "Send to your app",
    before: <SendFields />,
  },
};

/** A button that previews an action on many accounts, starts it, and leads to its progress. */
export function BulkDialog(props: BulkDialogProps): ReactNode {
  const { action, target, variant, size } = props;
  const unavailable = useUnavailable()[action];
  const { icon, before, beside, ...form } = FORMS[action];
  const { label = form.label, reason = form.reason } = props;
  const sent = "filter" in target ? { ...target, filter: filtersIn(target.filter) } : target;

  return (
    <PreviewDialog<Preview>
      {...{ label, icon, variant, size }}
      wide
      title={label}
      description={ABOUT[action].description}
      forbidden={useForbidden(ABOUT[action].permission) ?? unavailable}
      destructive={action === "revoke"}
      action={`${BULK_PATH}/start`}
      previewIntent={`preview_${action}`}
      intent={action}
      values={{ target: JSON.stringify(sent) }}
      canConfirm={({ accounts }) => accounts > 0}
      submitLabel={(preview) => titleOf(action, preview)}
      renderPreview={(preview) => (
        <>
          <PreviewReport action={action} preview={preview} />
          <input type="hidden" name="asOf" value={preview.asOf} />
          {preview.accounts > 0 && beside}
          {preview.accounts > 0 && !before && <Reason defaultValue={reason} />}
        </>
      )}
    >
      {before}
    </PreviewDialog>
  );
}

function SendFields(): ReactNode {
  const canRepair = !useUnavailable().repair;

  return (
    <>
      {canRepair && (
        <CheckboxField
          name="repair"
          label="Repair whoever is still missing something afterwards"
          hint="The inspector then writes to your app's database. It takes nothing away."
        />
      )}
      <CheckboxField
        name="confirm"
        label="Also send events that are outdated or in another API version"
        hint="Your app may then undo a later change, or store something wrong."
      />
      <Reason defaultValue="The app missed these events" />
    </>
  );
}

function Reason({ defaultValue }: { defaultValue?: string }): ReactNode {
  return (
    <TextField
      name="reason"
      label="Reason"
      hint="Kept in the audit trail. The customers never see it."
      defaultValue={defaultValue}
      maxLength={1000}
      required
    />
  );
}

function PreviewReport({ action, preview }: { action: ActionName; preview: Preview }): ReactNode {
  const { accounts, warnings, results } = preview;
  if (accounts === 0) return <Callout>There is nothing here that this can be done to.</Callout>;

  const scope = results.length < accounts ? ` to the first ${results.length}` : "";

  return (
    <>
      <Callout role="status" title={`${plural(accounts, "account")}. Nothing has changed yet.`}>
        This is what would happen{scope}.{" "}
        {describeCounts({ action, counts: countOutcomes(results) })}
      </Callout>
      {warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      <div className="max-h-[35dvh] overflow-y-auto rounded-xl border">
        <DataTable
          embedded
          label="What would happen"
          rows={results.toSorted(descending(({ outcome }) => OUTCOMES.indexOf(outcome ?? "done")))}
          columns={resultColumns(action, "preview")}
          rowId={({ account }) => account}
        />
      </div>
    </>
  );
}
