import { Eraser } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";

const CONSEQUENCES = [
  {
    label: "Erased",
    value:
      "Names, e-mail addresses and metadata of the account and its Stripe customers and guests; descriptions of purchases; cards' last digits; webhook payloads; notes; reasons and tickets; the users in decisions; the details of audit entries.",
  },
  { label: "Kept", value: "Ids, access, billing history, and who did what and when." },
  { label: "Elsewhere", value: "Nothing changes in Stripe or in your product." },
];

export function EraseDialog({ accountId }: { accountId: string }): ReactNode {
  return (
    <ActionDialog
      action={accountPath(accountId)}
      intent="erase"
      label="Erase personal data"
      icon={Eraser}
      variant="ghost"
      size="sm"
      forbidden={useForbidden("eraseAccount")}
      title="Erase this account's personal data"
      description="This cannot be undone, and later reads of Stripe do not bring it back."
      submitLabel="Erase for good"
      destructive
    >
      <Facts items={CONSEQUENCES} />
      <TextField
        name="confirm"
        label="Account id"
        hint={`Type ${accountId} to confirm.`}
        autoComplete="off"
        required
      />
    </ActionDialog>
  );
}
