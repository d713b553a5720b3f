import type { ReactNode } from "react";
import { describeStake, type Stake } from "#app/features/findings/stake.ts";
import { useIncidentWords } from "#app/features/incidents/components/use-incident-words.ts";
import { type Incident, worstEffectOf } from "#app/features/incidents/incident.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";

/** What keeps it from happening again, which no repair does. */
function adviceFor(incident: Incident): string {
  const { missed, undelivered } = incident.tally;
  if (worstEffectOf(incident) === "unmapped") {
    return "Add each new price to the catalogue before it goes on sale.";
  }

  const limit = "A repair puts these accounts right, but not the cause.";
  if (undelivered > 0) return `${limit} Ask an engineer whether your app's webhook endpoint is up.`;
  return missed > 0
    ? `${limit} Ask an engineer whether your app is sent these events, and what it does with them.`
    : `${limit} Ask an engineer what changed in your app or its data at that time.`;
}

export function IncidentEvidence(props: { incident: Incident; stakes: Stake[] }): ReactNode {
  const { incident, stakes } = props;
  const { id, accounts, remaining, resolvedAt, tally } = incident;
  const { evidence } = useIncidentWords(incident);

  return (
    <div className="grid gap-5 xl:grid-cols-3">
      <Card
        title="Evidence"
        className="xl:col-span-2"
        actions={
          tally.undelivered > 0 && (
            <LinkButton to="/events/undelivered" size="sm">
              Failed deliveries
            </LinkButton>
          )
        }
      >
        <ul className="wrap-anywhere list-disc space-y-1 pl-5 marker:text-muted">
          {evidence.map((line) => (
            <li key={line}>{withCode(line)}</li>
          ))}
        </ul>
        <p className="mt-3 text-muted">{adviceFor(incident)}</p>
      </Card>
      <Card title="Progress">
        <Facts
          items={[
            {
              label: "Fixed",
              value: `${formatCount(accounts - remaining)} of ${plural(accounts, "account")}`,
            },
            stakes.length > 0 && { label: "Money", value: stakes.map(describeStake).join("; ") },
            {
              label: "Resolves",
              value: "By itself, once no account is affected",
              ...(resolvedAt && { label: "Resolved", value: <Time value={resolvedAt} /> }),
            },
            { label: "Id", value: <Id value={id} /> },
          ]}
        />
      </Card>
    </div>
  );
}
