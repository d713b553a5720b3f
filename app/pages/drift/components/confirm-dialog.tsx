import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog, type ActionDialogProps } from "#app/platform/ui/action-dialog.tsx";
import { TextareaField } from "#app/platform/ui/fields.tsx";

type Props = Pick<ActionDialogProps<undefined>, "intent" | "values" | "title"> & {
  label: string;
  /** Which findings, as a sentence. */
  what: string;
};

export function ConfirmDialog({ what, ...dialog }: Props): ReactNode {
  return (
    <ActionDialog
      {...dialog}
      action="/drift"
      size="sm"
      forbidden={useForbidden("triageFindings")}
      description={`${what} A confirmed finding counts as a fault, and can be repaired. Confirming changes nobody's access.`}
      submitLabel={dialog.label}
    >
      <TextareaField
        name="reason"
        label="Reason"
        hint="How you know that this is a mistake."
        required
      />
    </ActionDialog>
  );
}
