import { clsx } from "clsx";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import type { Headline } from "#app/account-page/headline.ts";
import type { Summary } from "#app/account-page/summary.server.ts";
import { accountPath } from "#app/accounts/paths.ts";
import { LinkCustomerDialog } from "#app/customer-link/components/link-customer-dialog.tsx";
import { describeSource, SourceBadge } from "#app/entitlements/components/sources.tsx";
import { GrantDialog } from "#app/overrides/components/grant-dialog.tsx";
import { titleOf } from "#app/search/account-row.ts";
import { useForbidden } from "#app/staff/use-viewer.ts";
import { ActionButton } from "#app/ui/action-button.tsx";
import { TextField } from "#app/ui/fields.tsx";
import { Id } from "#app/ui/id.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { Time } from "#app/ui/time.tsx";
import { TONE_SOLID } from "#app/ui/tone.ts";

export function AccountHeader({ account }: { account: Summary }): ReactNode {
  const { id, name, email, headline, hasCustomer, readAt, asOf } = account;

  return (
    <div className="space-y-3">
      <PageHeader
        title={titleOf(account)}
        badges={headline && <SourceBadge source={headline.source} />}
        description={
          <div className="flex flex-wrap items-center gap-x-4">
            {name && email && <span>{email}</span>}
            <Id value={id} />
            {account.isErased && <span>Personal data erased</span>}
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
      {headline && <Sentence {...headline} />}
    </div>
  );
}

function Actions({ id, hasCustomer, isUnlinked }: Summary): ReactNode {
  const cannotSync = useForbidden("syncAccount");

  return (
    <>
      <ActionButton
        intent="sync"
        action={accountPath(id)}
        icon={RefreshCw}
        forbidden={cannotSync ?? (hasCustomer ? null : "Link a Stripe customer first.")}
      >
        <ShortOnPhone word="Sync" rest="from Stripe" />
      </ActionButton>
      {!isUnlinked && (
        <LinkCustomerDialog
          action={accountPath(id)}
          label={<ShortOnPhone word="Link" rest="customer" />}
        >
          <TextField
            name="customer"
            label="Stripe customer"
            hint="Its id, or the address of its page in Stripe's Dashboard."
            placeholder="cus_…"
            required
          />
        </LinkCustomerDialog>
      )}
      <GrantDialog accountId={id} variant="primary" />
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

function Sentence({ source, opening, time, closing }: Headline): ReactNode {
  return (
    <div className="flex gap-3">
      <span
        aria-hidden
        className={clsx("w-1 shrink-0 rounded-full", TONE_SOLID[describeSource(source).tone])}
      />
      <p className="wrap-anywhere font-medium text-[17px] leading-snug tracking-tight">
        {opening}
        {time && <Time value={time} format="datetime" />}
        {closing}
      </p>
    </div>
  );
}
