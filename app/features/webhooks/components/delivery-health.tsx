import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import type { DeliveryHealth } from "../health.server.ts";
import { REJECTIONS } from "../rejection.ts";

/** Whatever keeps events from reaching the list. Nothing, when all is well. */
export function HealthWarnings({ health }: { health: Serialized<DeliveryHealth> }): ReactNode {
  const { silence, rejections, catchUpFailure, gap } = health;

  return (
    <>
      {silence && (
        <Callout tone="danger" title="Webhooks have gone silent">
          Stripe has made {plural(silence.missed, "event")} since{" "}
          <Time value={silence.since} format="datetime" /> and delivered none. Access is up to an
          hour behind until the endpoint in Stripe's Dashboard is mended.
        </Callout>
      )}
      {rejections.length > 0 && (
        <Callout tone="warning" title="Deliveries were rejected in the last day">
          <ul className="space-y-1">
            {rejections.map(({ cause, count, lastAt }) => (
              <li key={cause}>
                <span className="font-medium">{plural(count, "time")}</span>, last{" "}
                <Time value={lastAt} format="age" />: {REJECTIONS[cause].message}{" "}
                {REJECTIONS[cause].advice}
              </li>
            ))}
          </ul>
        </Callout>
      )}
      {catchUpFailure && (
        <Callout tone="warning" title="Missed events could not be looked for">
          {catchUpFailure.reason} Last tried <Time value={catchUpFailure.at} format="age" />.
        </Callout>
      )}
      {gap && (
        <Callout title="A gap of over 30 days was covered by a full scan">
          Events from <Time value={gap.from} format="date" /> to{" "}
          <Time value={gap.to} format="date" /> were not fetched, as Stripe keeps only 30 days.{" "}
          <Link to="/drift" className="link">
            Drift
          </Link>{" "}
          shows the scan and what it mended.
        </Callout>
      )}
    </>
  );
}

export function LastCatchUp({ health }: { health: Serialized<DeliveryHealth> }): ReactNode {
  const { lastCatchUp: last, catchUpHours } = health;
  if (!last) return "Stripe's event list has not been checked for missed events yet.";

  return (
    <>
      Checked against Stripe's own list <Time value={last.at} format="age" />:{" "}
      {last.recovered > 0 ? `${plural(last.recovered, "missed event")} recovered` : "none missed"}.
      {catchUpHours > 1 &&
        ` To spare Stripe's read allowance, it is checked every ${catchUpHours} hours for now.`}
    </>
  );
}
