import type { ReactNode } from "react";
import { UnlinkCustomerDialog } from "#app/core/accounts/link/components/unlink-customer-dialog.tsx";
import type { LinkSource } from "#app/core/accounts/linking.ts";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { LinkedCustomer } from "../subject.server.ts";
import { SubscriptionCard } from "./subscription-card.tsx";

const LINKED_BY: Record<LinkSource, string> = {
  manual: "Staff or the API",
  subscription_metadata: "The subscription's metadata",
  product: "Your product's database",
  checkout_metadata: "The Checkout session's metadata",
  customer_metadata: "The customer's metadata",
  checkout: "The checkout that they completed",
  none: "Nothing yet",
};

interface CustomerSectionProps {
  accountId: string;
  customer: LinkedCustomer;
  priceNames: Record<string, string>;
}

export function CustomerSection({
  accountId,
  customer,
  priceNames,
}: CustomerSectionProps): ReactNode {
  const { id, facts, linkedBy, readAt, subscriptions } = customer;
  const profile = facts?.customer;
  const metadata = Object.entries(profile?.metadata ?? {});
  const elsewhere = (facts?.subscriptions.length ?? 0) - subscriptions.length;

  return (
    <>
      <Card
        title={`Stripe customer${profile?.name ? `: ${profile.name}` : ""}`}
        description={
          elsewhere > 0 &&
          `Also has ${plural(elsewhere, "subscription")} that this account does not get.`
        }
        actions={
          <>
            {profile?.state === "deleted" && <Badge tone="danger">Deleted in Stripe</Badge>}
            {profile?.state === "missing" && <Badge tone="danger">Unknown to Stripe</Badge>}
            {facts?.subscriptions.length === 0 && <Badge>No subscription</Badge>}
            <StripeId id={id} />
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
            ...metadata.map(([key, value]) => ({ label: `Metadata: ${key}`, value })),
          ]}
        />
      </Card>
      {subscriptions.map((subscription) => (
        <SubscriptionCard key={subscription.id} {...{ subscription, priceNames }} />
      ))}
    </>
  );
}
