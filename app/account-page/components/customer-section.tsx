import type { ReactNode } from "react";
import type { LinkedCustomer } from "#app/account-page/subject.server.ts";
import type { LinkSource } from "#app/accounts/linking.ts";
import { StripeId } from "#app/billing/components/stripe-id.tsx";
import { Badge } from "#app/ui/badge.tsx";
import { Card } from "#app/ui/card.tsx";
import { Facts } from "#app/ui/facts.tsx";
import { Time } from "#app/ui/time.tsx";
import { plural } from "#app/values/text.ts";
import { SubscriptionCard } from "./subscription-card.tsx";

const LINKED_BY: Record<LinkSource, string> = {
  manual: "Staff or the API",
  subscription_metadata: "The subscription's metadata",
  product: "Your product's database",
  customer_metadata: "The customer's metadata",
  checkout: "The checkout that they completed",
  none: "Nothing yet",
};

interface CustomerSectionProps {
  customer: LinkedCustomer;
  offerNames: Record<string, string>;
}

export function CustomerSection({ customer, offerNames }: CustomerSectionProps): ReactNode {
  const { id, facts, linkedBy, readAt, subscriptions } = customer;
  const profile = facts?.customer;
  const metadata = Object.entries(profile?.metadata ?? {});
  const elsewhere = (facts?.subscriptions.length ?? 0) - subscriptions.length;

  return (
    <>
      <Card
        title={`Stripe customer${profile?.name ? `: ${profile.name}` : ""}`}
        description={
          elsewhere > 0 && `Also has ${plural(elsewhere, "subscription")} for other accounts.`
        }
        actions={
          <>
            {profile?.state === "deleted" && <Badge tone="danger">Deleted in Stripe</Badge>}
            {profile?.state === "missing" && <Badge tone="danger">Unknown to Stripe</Badge>}
            {facts?.subscriptions.length === 0 && <Badge>No subscription</Badge>}
            <StripeId id={id} />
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
        <SubscriptionCard key={subscription.id} {...{ subscription, offerNames }} />
      ))}
    </>
  );
}
