import type { ReactNode } from "react";
import { LinkCustomerDialog } from "#app/core/accounts/link/components/link-customer-dialog.tsx";
import { accountPath } from "#app/core/accounts/paths.ts";
import { RepairDialog } from "#app/features/drift/repair/components/repair-dialog.tsx";
import { GrantDialog } from "#app/features/overrides/components/grant-dialog.tsx";
import { SyncDialog } from "#app/features/reach/components/sync-dialog.tsx";
import { type ButtonStyle, LinkButton } from "#app/platform/ui/button.tsx";
import type { Diagnosis } from "../diagnosis.ts";

interface FixButtonProps extends Pick<ButtonStyle, "variant"> {
  diagnosis: Diagnosis;
}

export function FixButton({ diagnosis, variant }: FixButtonProps): ReactNode {
  const { account, action, feature } = diagnosis;

  switch (action?.type) {
    case "sync":
      return (
        <SyncDialog
          accountId={account}
          customers={action.customers}
          label="Sync now"
          variant={variant}
        />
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
