import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { AccessDifferences } from "#app/core/entitlements/components/access-differences.tsx";
import { isGuest } from "#app/core/stripe/facts.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { TextareaField } from "#app/platform/ui/fields.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import { accountPath } from "../../paths.ts";
import type { LinkEffects } from "../effects.server.ts";

interface UnlinkCustomerDialogProps extends ButtonStyle {
  accountId: string;
  customer: string;
  /** Ids of subscriptions or purchases, with commas between them, where only these are meant. */
  subscriptions?: string;
}

export function UnlinkCustomerDialog({
  accountId,
  customer,
  subscriptions = "",
  ...style
}: UnlinkCustomerDialogProps): ReactNode {
  return (
    <PreviewDialog<LinkEffects>
      {...style}
      action={accountPath(accountId)}
      values={{ customer, subscriptions }}
      previewIntent="previewUnlink"
      intent="unlink"
      label="Remove link"
      icon={Unlink}
      forbidden={useForbidden("editAccount")}
      title="Remove this link"
      description={`${isGuest(customer) ? "This guest's purchase" : subscriptions || customer} will not count for ${accountId} until someone links it again. Nothing changes in Stripe.`}
      submitLabel="Remove link"
      destructive
      renderPreview={({ accounts: [own, ...gainers], notices }) => (
        <>
          <AccessDifferences
            differences={own?.differences ?? []}
            empty="This account's access stays as it is."
          />
          {gainers.map(({ id, differences }) => (
            <div key={id} className="space-y-2">
              <Callout tone="warning" title={`It will count for the account ${id} instead`} />
              <AccessDifferences differences={differences} empty="Its access stays as it is." />
            </div>
          ))}
          <Notices notices={notices} />
        </>
      )}
    >
      <TextareaField name="reason" label="Reason" required />
    </PreviewDialog>
  );
}
