import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { differenceRow } from "#app/core/entitlements/components/access-differences.tsx";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { describeSubscriptionStatus } from "#app/core/entitlements/components/stripe-statuses.tsx";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { BeforeAfter, type Change as Row } from "#app/platform/ui/before-after.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { describeCause, describeChange } from "../change-words.ts";
import type { AccessStep, Change } from "../changes.ts";

const FIELDS: { key: keyof AccessStep; label: string; show(standing: AccessStep): ReactNode }[] = [
  { key: "plan", label: "Plan", show: ({ plan }) => plan },
  { key: "source", label: "Source", show: ({ source }) => describeSource(source).label },
  { key: "until", label: "Ends", show: ({ until }) => <Time value={until} format="datetime" /> },
  {
    key: "status",
    label: "In Stripe",
    show: ({ status }) => status && describeSubscriptionStatus(status).label,
  },
];

function rowsOf({ before, after, differences }: Change): Row[] {
  const fields = FIELDS.filter(({ key }) => (before?.[key] ?? null) !== after[key]);

  return [
    ...fields.map(({ label, show }) => ({
      label,
      before: before && show(before),
      after: show(after),
    })),
    ...differences.map(differenceRow),
  ];
}

export function ChangeCard({
  accountId,
  change,
}: {
  accountId: string;
  change: Change;
}): ReactNode {
  const { at, version, cause } = change;
  const rows = rowsOf(change);
  const eventId = ["webhook", "replay"].includes(cause.kind) && cause.id;

  return (
    <Card
      title={describeChange(change) ?? "No change to present access"}
      description={
        <>
          <Time value={at} /> ·{" "}
          {eventId ? (
            <Link to={eventPath(eventId)} className="link">
              {describeCause(cause)}
            </Link>
          ) : (
            describeCause(cause)
          )}
        </>
      }
      actions={
        <>
          <Badge>Version {version}</Badge>
          <Link to={`${accountPath(accountId)}?at=${at}`} className="link text-[13px]">
            View at this time
          </Link>
        </>
      }
    >
      {rows.length > 0 && <BeforeAfter rows={rows} />}
    </Card>
  );
}
