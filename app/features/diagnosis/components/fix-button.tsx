import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { LinkCustomerDialog } from "#app/core/accounts/link/components/link-customer-dialog.tsx";
import { accountPath } from "#app/core/accounts/paths.ts";
import { RepairDialog } from "#app/features/drift/repair/components/repair-dialog.tsx";
import { GrantDialog } from "#app/features/overrides/components/grant-dialog.tsx";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { type ButtonStyle, LinkButton } from "#app/platform/ui/button.tsx";
import type { Diagnosis } from "../diagnosis.ts";

interface FixButtonProps extends Pick<ButtonStyle, "variant"> {
  diagnosis: Diagnosis;
}

export function FixButton({ diagnosis, variant }: FixButtonProps): ReactNode {
  const { account, action, feature } = diagnosis;
  const whyNoSync = useForbidden("syncAccount");

  switch (action?.type) {
    case "sync":
      return (
        <ActionButton
          action={accountPath(account, "diagnosis")}
          variant={variant}
          intent="sync"
          values={{ customers: action.customers }}
          icon={RefreshCw}
          forbidden={whyNoSync}
        >
          Sync now
        </ActionButton>
      );

    case "link":
      return (
        <LinkCustomerDialog
          action={accountPath(account)}
          values={{ customer: action.customer }}
          reason={diagnosis.summary}
          variant={variant}
        />
      );

    case "open_account":
      return (
        <LinkButton to={accountPath(action.account)} variant={variant}>
          Open the other account
        </LinkButton>
      );

    case "review_overrides":
      return (
        <LinkButton to={accountPath(account, "overrides")} variant={variant}>
          See the override
        </LinkButton>
      );

    case "repair":
      return <RepairDialog accountId={account} variant={variant} />;

    case "grant":
      return (
        <GrantDialog
          accountId={account}
          feature={feature ?? undefined}
          label="Unlock for a while"
          variant={variant}
        />
      );

    default:
      return null;
  }
}
