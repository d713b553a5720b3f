import type { ReactNode } from "react";
import { LinkCustomerDialog } from "#app/core/accounts/link/components/link-customer-dialog.tsx";
import { UnlinkCustomerDialog } from "#app/core/accounts/link/components/unlink-customer-dialog.tsx";
import { accountPath } from "#app/core/accounts/paths.ts";
import { ACCESS_KINDS, REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import type { ActionableFinding } from "#app/features/drift/remedies.server.ts";
import { RepairDialog } from "#app/features/drift/repair/components/repair-dialog.tsx";
import { SnoozeField } from "#app/features/findings/components/snooze-field.tsx";
import { FINDING_KINDS, titleOfFinding } from "#app/features/findings/finding.ts";
import { GrantDialog } from "#app/features/overrides/components/grant-dialog.tsx";
import { MapPriceDialog } from "#app/pages/plans/components/map-price-dialog.tsx";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { type ButtonStyle, LinkButton } from "#app/platform/ui/button.tsx";
import { TextareaField } from "#app/platform/ui/fields.tsx";
import { AccountChoice } from "./account-choice.tsx";
import { ConfirmDialog } from "./confirm-dialog.tsx";

interface Props extends Pick<ButtonStyle, "variant"> {
  finding: ActionableFinding;
}

const isRepairable = ({ confirmed, kind }: ActionableFinding): boolean =>
  confirmed && REPAIRABLE_KINDS.includes(kind);

/** A conflict takes a look at the other account first, so it has no one button. */
const isRemedyTheFix = (finding: ActionableFinding): boolean =>
  !isRepairable(finding) && finding.kind !== "link_conflict";

export function FindingFix({ finding, variant }: Props): ReactNode {
  if (finding.status === "resolved") return null;
  if (isRemedyTheFix(finding)) return <Remedy finding={finding} variant={variant} />;

  return (
    isRepairable(finding) && (
      <RepairDialog
        accountId={finding.account}
        size="sm"
        variant={variant}
        unavailable={whyNoRepair(finding)}
      />
    )
  );
}

export function OtherActions({ finding }: Props): ReactNode {
  if (finding.status === "resolved") return null;

  return (
    <>
      {!isRemedyTheFix(finding) && <Remedy finding={finding} />}
      <Triage finding={finding} />
    </>
  );
}

function whyNoRepair({ kind, subject, isPlanInDoubt }: ActionableFinding): string | null {
  if (subject) return "The product's row cannot unlock one feature. Grant a plan instead.";
  if (!isPlanInDoubt || ACCESS_KINDS.includes(kind)) return null;

  return "A repair writes the plan too, and this account has a price or status that the catalogue does not know. Mend that first.";
}

function Remedy({ finding, variant = "primary" }: Props): ReactNode {
  const { id, kind, account, subject, values, suggestions } = finding;
  const paidFor = values.stripe?.plan?.toString();

  if (!finding.confirmed) {
    return (
      <ConfirmDialog
        intent="confirm"
        values={{ id }}
        label="Confirm as a fault"
        title="Confirm this as a fault"
        what={`${FINDING_KINDS[kind].label}, on ${finding.accountName ?? account}.`}
      />
    );
  }
  const subscriptions = values.stripe?.subscriptions?.toString() ?? "";

  switch (kind) {
    case "paid_but_locked":
      return <GrantDialog accountId={account} findingId={id} plan={paidFor} size="sm" />;
    case "override_not_applied":
      return subject && <GrantDialog accountId={account} label="Grant a plan" size="sm" />;
    case "unlinked_customer":
      return (
        <LinkCustomerDialog
          action="/drift"
          values={{ customer: account, subscriptions: finding.paysForOthers ? subscriptions : "" }}
          size="sm"
          variant={variant}
        >
          <AccountChoice suggestions={suggestions} />
        </LinkCustomerDialog>
      );
    case "link_conflict":
      return (
        <>
          <LinkButton to={accountPath(String(values.stripe?.other_account), "billing")} size="sm">
            Open the other account
          </LinkButton>
          <UnlinkCustomerDialog
            accountId={account}
            customer={String(values.stripe?.customer)}
            subscriptions={subscriptions}
            size="sm"
          />
        </>
      );
    case "unmapped_price":
      return <MapPriceDialog {...values.stripe} />;
    default:
      return null;
  }
}

function Triage({ finding }: Props): ReactNode {
  const { id, status, account, accountName } = finding;
  const button = {
    action: "/drift",
    values: { id },
    size: "sm",
    variant: "ghost",
    forbidden: useForbidden("triageFindings"),
  } as const;

  if (status === "acknowledged") {
    return (
      <ActionButton {...button} intent="reopen">
        Reopen
      </ActionButton>
    );
  }

  const what = `"${titleOfFinding(finding)}", on ${accountName ?? account}.`;
  return (
    <>
      <ActionDialog
        {...button}
        intent="acknowledge"
        label="Acknowledge"
        title="Acknowledge this finding"
        description={`${what} It leaves the open list, and still resolves itself.`}
        submitLabel="Acknowledge"
      >
        <TextareaField name="note" label="Note" hint="Why it can stay as it is." required />
      </ActionDialog>
      <ActionDialog
        {...button}
        intent="snooze"
        label="Snooze"
        title="Snooze this finding"
        description={`${what} It opens again if it is still there by then.`}
        submitLabel="Snooze"
      >
        <SnoozeField />
        <TextareaField name="note" label="Note (optional)" />
      </ActionDialog>
    </>
  );
}
