import { Link2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useForbidden } from "#app/staff/use-viewer.ts";
import { ActionDialog } from "#app/ui/action-dialog.tsx";
import { CheckboxField, RadioGroupField, TextField } from "#app/ui/fields.tsx";
import type { Suggestion } from "../link-customer.server.ts";

interface LinkProps {
  customerId: string;
  suggestions: readonly Suggestion[];
}

export function LinkDialog({ customerId, suggestions }: LinkProps): ReactNode {
  return (
    <ActionDialog
      label="Link customer"
      size="sm"
      variant="primary"
      icon={Link2}
      forbidden={useForbidden("editAccount")}
      title="Link this customer to an account"
      description={`The account gets everything that ${customerId} pays for, at once.`}
      intent="link"
      action="/drift"
      values={{ customer: customerId }}
      submitLabel="Link"
    >
      <AccountChoice suggestions={suggestions} />
    </ActionDialog>
  );
}

function AccountChoice({ suggestions }: Pick<LinkProps, "suggestions">): ReactNode {
  const [account, setAccount] = useState("");

  return (
    <>
      {suggestions.length > 0 && (
        <RadioGroupField
          name="suggestion"
          label="Accounts with the same e-mail address"
          hint="Anyone can type any address at checkout, so make sure that it is the same customer."
          value={account}
          onChange={setAccount}
          options={suggestions.map(({ id, name, email }) => ({
            value: id,
            label: name ?? id,
            description: `${id} · ${email}`,
          }))}
        />
      )}
      <TextField
        name="account"
        label="Account id"
        hint={suggestions.length === 0 && "No account has this customer's e-mail address."}
        required
        value={account}
        onChange={(event) => setAccount(event.target.value)}
      />
      <CheckboxField name="isNew" label="Register this account if it is new" />
    </>
  );
}
