import { Link2 } from "lucide-react";
import type { ReactNode } from "react";
import type { LinkPreview } from "#app/account-page/link-customer.server.ts";
import { accountPath } from "#app/accounts/paths.ts";
import { AccessDifferences } from "#app/entitlements/components/access-differences.tsx";
import { useForbidden } from "#app/staff/use-viewer.ts";
import { Callout } from "#app/ui/callout.tsx";
import { Facts } from "#app/ui/facts.tsx";
import { TextField } from "#app/ui/fields.tsx";
import { Id } from "#app/ui/id.tsx";
import { PreviewDialog } from "#app/ui/preview-dialog.tsx";

interface LinkCustomerDialogProps {
  accountId: string;
  /** Fills in the field, for a link that is suggested. */
  customerId?: string;
}

export function LinkCustomerDialog({ accountId, customerId }: LinkCustomerDialogProps): ReactNode {
  return (
    <PreviewDialog<LinkPreview>
      action={accountPath(accountId)}
      previewIntent="previewLink"
      intent="link"
      label="Link customer"
      icon={Link2}
      forbidden={useForbidden("editAccount")}
      title="Link a Stripe customer"
      description="Everything that the customer pays for will count for this account."
      submitLabel="Link customer"
      renderPreview={(preview) => <Preview {...preview} />}
    >
      <TextField
        name="customer"
        label="Stripe customer"
        hint="Its id, or the address of its page in Stripe's Dashboard."
        placeholder="cus_…"
        defaultValue={customerId}
        required
      />
    </PreviewDialog>
  );
}

function Preview({ customer, accounts: [gainer, ...losers] }: LinkPreview): ReactNode {
  return (
    <>
      <Facts
        items={[
          { label: "Customer", value: <Id value={customer.id} /> },
          { label: "Name", value: customer.name },
          { label: "E-mail", value: customer.email },
        ]}
      />
      <AccessDifferences
        differences={gainer?.differences ?? []}
        empty="This account's access stays as it is."
      />
      {losers.map(({ id, differences }) => (
        <div key={id} className="space-y-2">
          <Callout tone="warning" title={`The account ${id} will lose this customer`} />
          <AccessDifferences differences={differences} empty="Its access stays as it is." />
        </div>
      ))}
    </>
  );
}
