import type { ReactNode } from "react";
import { LinkCustomerDialog } from "#app/core/accounts/link/components/link-customer-dialog.tsx";
import { accountPath } from "#app/core/accounts/paths.ts";
import { titleOf } from "#app/core/accounts/search/account-row.ts";
import { GrantDialog } from "#app/features/overrides/components/grant-dialog.tsx";
import { SyncDialog } from "#app/features/reach/components/sync-dialog.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Summary } from "../summary.server.ts";

export function AccountHeader({ account }: { account: Summary }): ReactNode {
  const { id, name, email, hasCustomer, readAt, asOf } = account;

  return (
    <PageHeader
      title={titleOf(account)}
      description={
        <div className="flex flex-wrap items-center gap-x-4">
          {name && email && <span>{email}</span>}
          <Id value={id} />
          {account.isErased && <span>Personal data erased</span>}
          {account.isGuest && <span>Paid as a guest</span>}
          {!hasCustomer && <span>No Stripe customer</span>}
          {readAt && !asOf && (
            <span>
              Read from Stripe <Time value={readAt} format="age" />
            </span>
          )}
        </div>
      }
      actions={!asOf && <Actions {...account} />}
    />
  );
}

function Actions({ id, hasCustomer, isUnlinked }: Summary): ReactNode {
  return (
    <>
      <SyncDialog
        accountId={id}
        label={<ShortOnPhone word="Sync" rest="from Stripe" />}
        unavailable={hasCustomer ? null : "Link a Stripe customer first."}
      />
      {!isUnlinked && (
        <LinkCustomerDialog
          action={accountPath(id)}
          label={<ShortOnPhone word="Link" rest="customer" />}
        >
          <TextField
            name="customer"
            label="Stripe customer or payment"
            hint="Its id, or the address of its page in Stripe's Dashboard. A payment links only what it bought, and is how to link a guest."
            placeholder="cus_… or pi_…"
            required
          />
          <TextField
            name="subscriptions"
            label="Subscription or purchase (optional)"
            hint="Links this one alone, for a customer who pays for several accounts."
            placeholder="sub_…"
          />
        </LinkCustomerDialog>
      )}
      <GrantDialog accountId={id} />
    </>
  );
}

/** So that the buttons share one line, and the diagnosis stays in sight. */
function ShortOnPhone({ word, rest }: { word: string; rest: string }): ReactNode {
  return (
    <span>
      {word} <span className="max-sm:sr-only">{rest}</span>
    </span>
  );
}
