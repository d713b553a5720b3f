import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog, type ActionDialogProps } from "#app/platform/ui/action-dialog.tsx";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { CheckboxField } from "#app/platform/ui/fields.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import type { ApprovalPreview, WithNotices } from "../forecast.server.ts";
import { OVERRIDE_ACTIONS } from "../paths.ts";
import type { Preview, StoredPreview } from "../preview.server.ts";
import { AccessTable, DraftPreview } from "./access-preview.tsx";
import { Approval } from "./approval.tsx";
import { LengthField } from "./length-field.tsx";
import type { ShownOverride } from "./override-badges.tsx";
import { ReasonField } from "./terms-fields.tsx";

interface Props {
  override: ShownOverride;
  size?: ButtonStyle["size"];
}

/** What can be done with an override in its present status. */
export function OverrideActions(props: Props): ReactNode {
  const { status, forbidden } = props.override;

  if (status === "pending_approval") {
    // Whoever cannot approve a request, such as its author, may still take it back.
    const Decline = forbidden.approve ? RevokeDialog : RejectDialog;
    return (
      <>
        <ApproveDialog {...props} />
        <Decline {...props} />
      </>
    );
  }

  return (
    (status === "active" || status === "scheduled") && (
      <>
        <ExtendDialog {...props} />
        <RevokeDialog {...props} />
      </>
    )
  );
}

const about = ({
  override,
  size,
}: Props): Pick<ActionDialogProps<unknown>, "size" | "action" | "values" | "description"> => ({
  size,
  action: OVERRIDE_ACTIONS,
  values: { id: override.id },
  description: `${override.description}, for ${override.accountName ?? override.account}`,
});

function ApproveDialog(props: Props): ReactNode {
  return (
    <PreviewDialog<Serialized<ApprovalPreview>>
      {...about(props)}
      label="Approve"
      variant="primary"
      forbidden={props.override.forbidden.approve}
      title="Approve this request"
      wide
      previewIntent="previewApproval"
      intent="approve"
      submitLabel={({ batchSize }) => (batchSize > 1 ? `Approve all ${batchSize}` : "Approve")}
      renderPreview={(preview) => <Approval override={props.override} preview={preview} />}
    />
  );
}

function RejectDialog(props: Props): ReactNode {
  return (
    <ActionDialog
      {...about(props)}
      label="Reject"
      forbidden={useForbidden("approveOverrides")}
      title={props.override.batch ? "Reject this whole bulk grant" : "Reject this request"}
      intent="reject"
      submitLabel="Reject"
      destructive
    >
      <ReasonField />
    </ActionDialog>
  );
}

function ExtendDialog(props: Props): ReactNode {
  return (
    <PreviewDialog<WithNotices<Preview>>
      {...about(props)}
      label="Extend"
      forbidden={props.override.forbidden.change}
      title="Extend this override"
      previewIntent="previewExtension"
      intent="extend"
      submitLabel={({ whyApproval }) => (whyApproval ? "Request approval" : "Extend")}
      renderPreview={(preview) => <DraftPreview preview={preview} />}
    >
      <LengthField
        label="Add"
        from={props.override.expiresAt}
        hint="Policy counts the whole length, from the first start."
      />
      <ReasonField />
    </PreviewDialog>
  );
}

function RevokeDialog(props: Props): ReactNode {
  const { status, forbidden } = props.override;
  const verb = status === "pending_approval" ? "Withdraw" : "Revoke";

  return (
    <PreviewDialog<WithNotices<StoredPreview>>
      {...about(props)}
      label={verb}
      forbidden={forbidden.change}
      title={`${verb} this override`}
      previewIntent="previewRevocation"
      intent="revoke"
      submitLabel={verb}
      destructive
      renderPreview={(preview) => (
        <>
          <AccessTable change={preview} />
          <Notices notices={preview.notices} />
          <ReasonField />
          {preview.batchSize > 1 && (
            <CheckboxField
              name="wholeBatch"
              value="true"
              label={`${verb} all ${preview.batchSize} overrides of this bulk grant`}
            />
          )}
        </>
      )}
    />
  );
}
