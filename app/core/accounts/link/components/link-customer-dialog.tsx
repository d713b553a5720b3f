import { Link2 } from "lucide-react";
import type { ReactNode } from "react";
import { AccessDifferences } from "#app/core/entitlements/components/access-differences.tsx";
import { isGuest } from "#app/core/stripe/facts.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { ActionTarget } from "#app/platform/ui/use-action.ts";
import type { LinkPreview } from "../link-customer.server.ts";

interface LinkCustomerDialogProps extends ButtonStyle, Pick<ActionTarget, "action" | "values"> {
  label?: ReactNode;
  /** Why the link is suggested. */
  reason?: string;
  /** Fields for the customer or the account, where `action` and `values` do not name them. */
  children?: ReactNode;
}

export function LinkCustomerDialog({
  reason,
  label = "Link customer",
  ...props
}: LinkCustomerDialogProps): ReactNode {
  return (
    <PreviewDialog<LinkPreview>
      {...props}
      previewIntent="previewLink"
      intent="link"
      label={label}
      icon={Link2}
      forbidden={useForbidden("editAccount")}
      title="Link a Stripe customer"
      description="What the customer pays for will count for the account."
      submitLabel="Link customer"
      renderPreview={(preview) => (
        <>
          {reason && <p>{reason}</p>}
          <Preview {...preview} />
          <Notices notices={preview.notices} />
        </>
      )}
    />
  );
}

function Preview({
  customer,
  subscriptions,
  accounts: [gainer, ...losers],
}: LinkPreview): ReactNode {
  return (
    <>
      <Facts
        items={[
          {
            label: "Customer",
            value: isGuest(customer.id) ? "A guest, who paid once" : <Id value={customer.id} />,
          },
          { label: "Name", value: customer.name },
          { label: "E-mail", value: customer.email },
          !isGuest(customer.id) && {
            label: "Linked",
            value: subscriptions?.join(", ") ?? "Everything that they pay for",
          },
          { label: "Account", value: gainer && <Id value={gainer.id} /> },
        ]}
      />
      <AccessDifferences
        differences={gainer?.differences ?? []}
        empty="This account's access stays as it is."
      />
      {losers.map(({ id, differences }) => (
        <div key={id} className="space-y-2">
          <Callout
            tone="warning"
            title={`The account ${id} will lose ${subscriptions ? "what is moved" : "this customer"}`}
          />
          <AccessDifferences differences={differences} empty="Its access stays as it is." />
        </div>
      ))}
    </>
  );
}
