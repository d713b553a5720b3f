import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { HOUR } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import type { Background } from "../background.ts";
import type { ApprovalPreview } from "../forecast.server.ts";
import { batchPath } from "../paths.ts";
import { describeLength } from "../words.ts";
import { AccessTable, TermsSentence } from "./access-preview.tsx";
import { LengthField } from "./length-field.tsx";
import { OverrideLines } from "./other-overrides.tsx";
import type { ShownOverride } from "./override-badges.tsx";
import { Ticket } from "./ticket.tsx";
import { ZoneField } from "./zone-field.tsx";

interface Props {
  override: ShownOverride;
  preview: Serialized<ApprovalPreview>;
}

/** All that an approver needs in order to decide, and the choice of a shorter length. */
export function Approval({ override, preview }: Props): ReactNode {
  const { account, createdBy, reason, ticket, whyApproval, batch, status } = override;
  const { background, batchSize } = preview;

  return (
    <>
      <TermsSentence {...preview} />
      {batch && batchSize > 1 && (
        <Callout tone="warning">
          This is one of{" "}
          <Link to={batchPath(batch, status)} target="_blank" className="underline">
            {batchSize} accounts in a bulk grant
          </Link>
          . You approve them all, and what follows is about {account} alone.
        </Callout>
      )}
      <Facts
        items={[
          { label: "Asked by", value: createdBy },
          { label: "Reason", value: reason },
          ticket ? { label: "Ticket", value: <Ticket ticket={ticket} /> } : null,
          { label: "Why it waits", value: whyApproval },
          { label: "Billing", value: <Billing {...background} /> },
          { label: "Earlier unlocks", value: <Earlier {...background} /> },
        ]}
      />
      <AccessTable change={preview} />
      <Notices notices={preview.notices} />
      <LengthField label="Approve it for" from={preview.from} asked={preview.expiresAt} />
      <ZoneField />
    </>
  );
}

function Billing({ billing, stale }: Serialized<Background>): ReactNode {
  const { plan, source, problem, owed, lastPayment } = billing;
  const debts = owed.map(({ amount, currency }) => formatMoney(amount, currency));

  return (
    <div className="space-y-1">
      <p>
        Without an override they have {plan ?? "no plan"}
        {source && source !== "default" && ` (${describeSource(source).label.toLowerCase()})`}.{" "}
        {problem}
      </p>
      <p>
        {debts.length > 0 && (
          <strong className="font-semibold">{andList(debts)} is unpaid. </strong>
        )}
        {lastPayment ? (
          <>
            They last paid {formatMoney(lastPayment.amount, lastPayment.currency)} on{" "}
            <Time value={lastPayment.paidAt} format="date" />
            {lastPayment.isReversed && ", and that money went back"}.
          </>
        ) : (
          "We have seen no payment from them."
        )}
      </p>
      {stale && (
        <p className="text-warning">Stripe could not be read lately, so this may be out of date.</p>
      )}
    </div>
  );
}

function Earlier({ unlocks, unlockedHours, earlier }: Serialized<Background>): ReactNode {
  return (
    <div className="space-y-1">
      <p>
        {unlocks === 0
          ? "None."
          : `${plural(unlocks, "unlock")}, in force for ${describeLength(unlockedHours * HOUR)} so far.`}
      </p>
      {earlier.length > 0 && <OverrideLines overrides={earlier} withStatus />}
    </div>
  );
}
