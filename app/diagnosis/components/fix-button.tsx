import { Link2, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/accounts/paths.ts";
import { GrantDialog } from "#app/overrides/components/grant-dialog.tsx";
import { RepairDialog } from "#app/product/components/repair-dialog.tsx";
import { useForbidden } from "#app/staff/use-viewer.ts";
import { ActionButton } from "#app/ui/action-button.tsx";
import { ActionDialog } from "#app/ui/action-dialog.tsx";
import { LinkButton } from "#app/ui/button.tsx";
import type { Diagnosis } from "../diagnosis.ts";

export function FixButton({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const { account, action, feature } = diagnosis;
  const whyNoSync = useForbidden("syncAccount");
  const whyNoLink = useForbidden("editAccount");
  const target = { action: accountPath(account, "diagnosis"), variant: "primary" } as const;

  switch (action?.type) {
    case "sync":
      return (
        <ActionButton
          {...target}
          intent="sync"
          values={{ customers: action.customers.join(",") }}
          icon={RefreshCw}
          forbidden={whyNoSync}
        >
          Sync now
        </ActionButton>
      );

    case "link":
      return (
        <ActionDialog
          {...target}
          intent="link"
          values={{ customer: action.customer }}
          icon={Link2}
          forbidden={whyNoLink}
          label="Link the customer"
          title="Link the customer to this account"
          submitLabel="Link"
        >
          <p>{diagnosis.summary}</p>
          <p>Linking gives all of that to {account} at once. It changes nothing in Stripe.</p>
        </ActionDialog>
      );

    case "open_account":
      return <LinkButton to={accountPath(action.account)}>Open the other account</LinkButton>;

    case "review_overrides":
      return <LinkButton to={accountPath(account, "overrides")}>See the block</LinkButton>;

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
