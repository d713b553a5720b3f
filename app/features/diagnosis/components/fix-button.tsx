import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { LinkCustomerDialog } from "#app/core/accounts/link/components/link-customer-dialog.tsx";
import { accountPath } from "#app/core/accounts/paths.ts";
import { RepairDialog } from "#app/features/drift/repair/components/repair-dialog.tsx";
import { GrantDialog } from "#app/features/overrides/components/grant-dialog.tsx";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { LinkButton } from "#app/platform/ui/button.tsx";
import type { Diagnosis } from "../diagnosis.ts";

export function FixButton({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const { account, action, feature } = diagnosis;
  const whyNoSync = useForbidden("syncAccount");

  switch (action?.type) {
    case "sync":
      return (
        <ActionButton
          action={accountPath(account, "diagnosis")}
          variant="primary"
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
          variant="primary"
        />
      );

    case "open_account":
      return <LinkButton to={accountPath(action.account)}>Open the other account</LinkButton>;

    case "review_overrides":
      return <LinkButton to={accountPath(account, "overrides")}>See the override</LinkButton>;

    case "repair":
      return <RepairDialog accountId={account} />;

    case "grant":
      return (
        <GrantDialog
          accountId={account}
          feature={feature ?? undefined}
          label="Unlock for a while"
        />
      );

    default:
      return null;
  }
}
