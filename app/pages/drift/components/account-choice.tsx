import { type ReactNode, useState } from "react";
import type { Suggestion } from "#app/features/drift/remedies.server.ts";
import { CheckboxField, RadioGroupField, TextField } from "#app/platform/ui/fields.tsx";

/** The fields that say which account an unlinked customer belongs to. */
export function AccountChoice({ suggestions }: { suggestions: readonly Suggestion[] }): ReactNode {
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
