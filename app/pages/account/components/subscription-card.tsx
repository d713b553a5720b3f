import type { ReactNode } from "react";
import {
  describeSubscriptionStatus,
  SubscriptionStatusBadge,
} from "#app/core/entitlements/components/stripe-statuses.tsx";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import type { ItemFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, periodEndOf } from "#app/core/stripe/subscription-state.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { type Fact, Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Money } from "#app/platform/ui/money.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { ItemRow, SubscriptionView } from "../billing.ts";
import { InvoiceTable } from "./bill-tables.tsx";

interface SubscriptionCardProps {
  subscription: SubscriptionView;
  action: ReactNode;
}

export function SubscriptionCard({ subscription, action }: SubscriptionCardProps): ReactNode {
  const { id, status, items } = subscription;

  return (
    <Card
      title={
        <span className="flex flex-wrap items-center gap-2">
          Subscription: {items.map(({ name }) => name).join(" + ")}
          <SubscriptionStatusBadge status={status} />
        </span>
      }
      description={describeSubscriptionStatus(status).description}
      actions={
        <>
          <StripeId id={id} />
          {action}
        </>
      }
      flush
    >
      <div className="space-y-4 border-b p-4 sm:p-5">
        <Facts layout="grid" items={factsOf(subscription)} />
        <ul className="space-y-1">
          {items.map((item) => (
            <Item key={item.price.id} {...item} />
          ))}
        </ul>
      </div>
      <InvoiceTable {...subscription} />
    </Card>
  );
}

function factsOf(subscription: SubscriptionView): (Fact | null | false)[] {
  const { createdAt, trialEnd, cancelAt, endedAt, pausedCollection, metadata } = subscription;
  const isRunning = !hasEnded(subscription);
  const periodEnd = periodEndOf(subscription);
  // Once the period is paid for, its items give the same date.
  const isPaidUp = subscription.items.some(({ paidThrough }) => paidThrough === periodEnd);
  const time = (label: string, at: string | null): Fact | null =>
    at ? { label, value: <Time value={at} /> } : null;

  return [
    time("Started", createdAt),
    time("End of trial", trialEnd),
    isRunning && !isPaidUp && time("End of this period", periodEnd),
    isRunning && time("Set to cancel", cancelAt),
    time("Ended", endedAt),
    pausedCollection && {
      label: "Payments paused until",
      value: pausedCollection.resumesAt ? (
        <Time value={pausedCollection.resumesAt} />
      ) : (
        "Resumed by hand"
      ),
    },
    subscription.hasPendingUpdate && { label: "Change of plan", value: "Waiting for payment" },
    ...Object.entries(metadata).map(([key, value]) => ({ label: `Metadata: ${key}`, value })),
  ];
}

function Item(item: ItemRow): ReactNode {
  const { name, price, quantity, paidThrough } = item;

  return (
    <li className="flex flex-wrap items-center gap-x-3">
      <span className="font-medium">
        {price.isMetered ? name : `${formatCount(quantity)} × ${name}`}
      </span>
      <Price {...item} />
      <Id value={price.id} />
      {paidThrough && (
        <span className="sm:ml-auto">
          Paid through <Time value={paidThrough} format="date" />
        </span>
      )}
    </li>
  );
}

function Price({ price, quantity }: ItemFacts): ReactNode {
  const { unitAmount, currency, interval, intervalCount } = price;

  return (
    <span className="text-muted">
      {unitAmount === null || !currency ? (
        "Priced in tiers,"
      ) : (
        <>
          <Money amount={unitAmount} currency={currency} />
          {price.isMetered ? " a unit used," : quantity > 1 && " each,"}
        </>
      )}
      {interval && ` every ${intervalCount === 1 ? interval : plural(intervalCount, interval)}`}
    </span>
  );
}
