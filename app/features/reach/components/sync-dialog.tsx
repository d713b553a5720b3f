import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type { SyncPreview } from "#app/core/accounts/sync.server.ts";
import { AccessDifferences } from "#app/core/entitlements/components/access-differences.tsx";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { DialogProps } from "#app/platform/ui/dialog.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";

interface SyncDialogProps extends Pick<DialogProps, "label" | "variant" | "size"> {
  accountId: string;
  /** Customers that may be this account's, though nothing has linked them yet. */
  customers?: string[];
  /** Why there is nothing to sync. */
  unavailable?: string | null;
}

export function SyncDialog({
  accountId,
  customers,
  unavailable,
  ...button
}: SyncDialogProps): ReactNode {
  return (
    <PreviewDialog<SyncPreview>
      {...button}
      icon={RefreshCw}
      forbidden={useForbidden("syncAccount") ?? unavailable}
      title="Sync from Stripe"
      description={`Reads what ${accountId} pays for. Nothing changes in Stripe.`}
      action={accountPath(accountId)}
      values={{ customers }}
      previewIntent="previewSync"
      previewLabel="Read Stripe"
      intent="sync"
      submitLabel="Sync"
      renderPreview={({ differences, notices }) => (
        <>
          <AccessDifferences
            differences={differences}
            beforeLabel="Our record"
            afterLabel="By Stripe"
            empty="Our record already gives what Stripe says is due."
          />
          <Notices notices={notices} />
        </>
      )}
    />
  );
}
