import type { ReactNode } from "react";
import { UnlinkCustomerDialog } from "#app/core/accounts/link/components/unlink-customer-dialog.tsx";
import type { LinkSource } from "#app/core/accounts/linking.ts";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import { isGuest } from "#app/core/stripe/facts.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { ClockStoppedAt } from "#app/platform/ui/viewer-clock.tsx";
import type { CustomerBilling } from "../billing.ts";
import { PurchaseTable } from "./bill-tables.tsx";
import { SubscriptionCard } from "./subscription-card.tsx";

const LINKED_BY: Record<LinkSource, string> = {
  manual: "Staff or the API",
  subscription_metadata: "The subscription's or purchase's metadata",
  product: "Your product's database",
  checkout_metadata: "The Checkout session's metadata",
  customer_metadata: "The customer's metadata",
  checkout: "The checkout that they completed",
  email: "A matching e-mail address, and nothing else",
  none: "Nothing yet",
};

interface CustomerSectionProps {
  accountId: string;
  customer: CustomerBilling;
}

export function CustomerSection({ accountId, customer }: CustomerSectionProps): ReactNode {
  const { id, facts, linkedBy, subscriptions, purchases } = customer;
  const orders = [
    ...subscriptions,
    ...purchases.filter(({ subscriptionId, terms }) => !subscriptionId && terms.length > 0),
  ];

  // For the only order that gives anything, the customer's own button does the same.
  const unlink = (order: { id: string }): ReactNode =>
    linkedBy !== "none" &&
    orders.length > 1 &&
    orders.some((one) => one.id === order.id) && (
      <UnlinkCustomerDialog
        accountId={accountId}
        customer={id}
        subscriptions={order.id}
        size="sm"
        variant="ghost"
      />
    );

  return (
    <>
      <PayerCard {...{ accountId, customer }} />
      <ClockStoppedAt time={facts?.clockTime}>
        {subscriptions.map((one) => (
          <SubscriptionCard key={one.id} subscription={one} action={unlink(one)} />
        ))}
        {purchases.length > 0 && (
          <Card title="One-time purchases" flush>
            <PurchaseTable customerId={id} purchases={purchases} action={unlink} />
          </Card>
        )}
      </ClockStoppedAt>
    </>
  );
}

function PayerCard({ accountId, customer }: CustomerSectionProps): ReactNode {
  const { id, facts, linkedBy, readAt, schedules } = customer;
  const profile = facts?.customer;
  const metadata = Object.entries(profile?.metadata ?? {});

  return (
    <Card
      title={[isGuest(id) ? "Guest" : "Stripe customer", profile?.name].filter(Boolean).join(": ")}
      description={describePayer(customer)}
      actions={
        <>
          {profile?.state === "deleted" && <Badge tone="danger">Deleted in Stripe</Badge>}
          {profile?.state === "missing" && <Badge tone="danger">Unknown to Stripe</Badge>}
          {!isGuest(id) && <StripeId id={id} />}
          {linkedBy !== "none" && (
            <UnlinkCustomerDialog accountId={accountId} customer={id} size="sm" />
          )}
        </>
      }
    >
      <Facts
        layout="grid"
        items={[
          { label: "E-mail", value: profile?.email },
          { label: "Linked by", value: LINKED_BY[linkedBy] },
          { label: "Last read", value: readAt ? <Time value={readAt} /> : "Not yet" },
          isGuest(id) && { label: "Checkout session", value: <Id value={id} /> },
          schedules.length > 0 && {
            label: "Schedule",
            value: schedules.map((one) => <Id key={one.id} value={one.id} />),
          },
          ...metadata.map(([key, value]) => ({ label: `Metadata: ${key}`, value })),
        ]}
      />
    </Card>
  );
}

function describePayer(customer: CustomerBilling): string | null {
  const { id, facts, elsewhere, subscriptions, purchases, schedules } = customer;

  if (isGuest(id)) return "Paid through Checkout or a Payment Link, with no customer in Stripe.";
  if (elsewhere > 0) {
    const orders = plural(elsewhere, "subscription or purchase", "subscriptions or purchases");
    return `Also has ${orders} that this account does not get.`;
  }
  const hasNothing = [subscriptions, purchases, schedules].every(({ length }) => length === 0);
  return facts?.customer.state === "present" && hasNothing
    ? "We have seen no subscription or purchase."
    : null;
}
