import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog, type ActionDialogProps } from "#app/platform/ui/action-dialog.tsx";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { CheckboxField } from "#app/platform/ui/fields.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import { batchPath, OVERRIDE_ACTIONS } from "../paths.ts";
import type { Preview, StoredPreview } from "../preview.server.ts";
import type { Reach } from "../reach.ts";
import { AccessTable, DraftPreview, TermsSentence } from "./access-preview.tsx";
import { LengthField } from "./length-field.tsx";
import type { ShownOverride } from "./override-badges.tsx";
import { ReasonField } from "./terms-fields.tsx";
import { Ticket } from "./ticket.tsx";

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
  const { createdBy, reason, ticket, whyApproval, batch, status, forbidden } = props.override;

  return (
    <PreviewDialog<StoredPreview>
      {...about(props)}
      label="Approve"
      variant="primary"
      forbidden={forbidden.approve}
      title="Approve this request"
      previewIntent="previewApproval"
      intent="approve"
      submitLabel={({ batchSize }) => (batchSize > 1 ? `Approve all ${batchSize}` : "Approve")}
      renderPreview={(preview) => (
        <>
          <TermsSentence {...preview} />
          <Facts
            items={[
              { label: "Asked by", value: createdBy },
              { label: "Reason", value: reason },
              ticket ? { label: "Ticket", value: <Ticket ticket={ticket} /> } : null,
              { label: "Why it waits", value: whyApproval },
            ]}
          />
          <AccessTable change={preview} />
          {batch && preview.batchSize > 1 && (
            <Callout tone="warning">
              This is one of{" "}
              <Link to={batchPath(batch, status)} target="_blank" className="underline">
                {preview.batchSize} accounts in a bulk grant
              </Link>
              . You approve them all.
            </Callout>
          )}
        </>
      )}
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
    <PreviewDialog<Preview & Reach>
      {...about(props)}
      label="Extend"
      forbidden={props.override.forbidden.change}
      title="Extend this override"
      previewIntent="previewExtension"
      intent="extend"
      submitLabel={({ whyApproval }) => (whyApproval ? "Request approval" : "Extend")}
      renderPreview={(preview) => <DraftPreview preview={preview} />}
    >
      <LengthField label="Add" hint="Policy counts the whole length, from the first start." />
      <ReasonField />
    </PreviewDialog>
  );
}

function RevokeDialog(props: Props): ReactNode {
  const { status, forbidden } = props.override;
  const verb = status === "pending_approval" ? "Withdraw" : "Revoke";

  return (
    <PreviewDialog<StoredPreview>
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
