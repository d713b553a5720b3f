import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { describeCause, describeChange } from "#app/account-page/change-words.ts";
import type { Change, Standing } from "#app/account-page/changes.ts";
import { accountPath } from "#app/accounts/paths.ts";
import { differenceRow } from "#app/entitlements/components/access-differences.tsx";
import { describeSource } from "#app/entitlements/components/sources.tsx";
import { describeSubscriptionStatus } from "#app/entitlements/components/stripe-statuses.tsx";
import { Badge } from "#app/ui/badge.tsx";
import { BeforeAfter, type Change as Row } from "#app/ui/before-after.tsx";
import { Card } from "#app/ui/card.tsx";
import { Time } from "#app/ui/time.tsx";
import { eventPath } from "#app/webhooks/paths.ts";

const FIELDS: { key: keyof Standing; label: string; show(standing: Standing): ReactNode }[] = [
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
