import type { ReactNode } from "react";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { JsonView } from "#app/platform/ui/json-view.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { formatDuration } from "../duration.ts";
import type { EventDetail } from "../event.ts";
import { CustomerLink } from "./customer-link.tsx";

export function EventFacts({ event }: { event: Serialized<EventDetail> }): ReactNode {
  const { id, account, customer, object, latenessMs, nextRetryAt } = event;

  return (
    <Card>
      <Facts
        items={[
          { label: "Event", value: <StripeId id={id} /> },
          { label: "Type", value: <span className="font-mono text-[12.5px]">{event.type}</span> },
          { label: "Account", value: <CustomerLink account={account} customer={null} /> },
          { label: "Customer", value: customer && <StripeId id={customer} /> },
          object !== null &&
            object !== customer && { label: "About", value: <StripeId id={object} /> },
          {
            label: event.origin === "recovered" ? "Recovered" : "Received",
            value: (
              <>
                <Time value={event.receivedAt} />
                {latenessMs !== null &&
                  latenessMs > 0 &&
                  `, ${formatDuration(latenessMs)} after Stripe made it`}
              </>
            ),
          },
          { label: "Deliveries", value: event.deliveries },
          event.status === "failed" && {
            label: "Next retry",
            value: nextRetryAt ? <Time value={nextRetryAt} /> : "None: it waits for a replay",
          },
          { label: "API version", value: event.apiVersion },
        ]}
      />
    </Card>
  );
}

export function EventPayload({ payload }: { payload: string | null }): ReactNode {
  if (payload === null) return <p className="text-muted">Its payload is no longer kept.</p>;

  return <JsonView label="Payload" value={JSON.parse(payload)} />;
}
