import { LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { DialogProps } from "#app/platform/ui/dialog.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { WithNotices } from "../forecast.server.ts";
import { OVERRIDE_ACTIONS } from "../paths.ts";
import type { Preview } from "../preview.server.ts";
import { DraftPreview } from "./access-preview.tsx";
import type { EffectDefaults } from "./effect-fields.tsx";
import { TermsFields } from "./terms-fields.tsx";

interface GrantDialogProps
  extends EffectDefaults,
    Partial<Pick<DialogProps, "label" | "variant" | "size">> {
  accountId: string;
}

/** A button that grants or blocks something on one account. It works on any page of the console. */
export function GrantDialog(props: GrantDialogProps): ReactNode {
  const { accountId, label = "Grant override", variant, size, ...defaults } = props;

  return (
    <PreviewDialog<WithNotices<Preview>>
      {...{ label, variant, size }}
      icon={LockOpen}
      forbidden={useForbidden("override")}
      title="Grant an override"
      description={`For ${accountId}. It ends by itself, and changes nothing in Stripe.`}
      wide
      action={OVERRIDE_ACTIONS}
      previewIntent="previewGrant"
      intent="grant"
      values={{ account: accountId }}
      renderPreview={(preview) => <DraftPreview preview={preview} />}
      submitLabel={({ whyApproval }) => (whyApproval ? "Request approval" : "Confirm")}
    >
      <TermsFields accountId={accountId} {...defaults} />
    </PreviewDialog>
  );
}
