import type { ReactNode } from "react";
import { useIncidentWords } from "#app/features/incidents/components/use-incident-words.ts";
import { type Incident, worstEffectOf } from "#app/features/incidents/incident.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";

/** What keeps it from happening again, which no repair does. */
function adviceFor(incident: Incident): string {
  const { missed, undelivered } = incident.tally;
  if (worstEffectOf(incident) === "unmapped") {
    return "Add each new price to the catalogue before it goes on sale.";
  }

  const limit = "A repair puts these accounts right, but not the cause.";
  if (undelivered > 0)
    return `${limit} An engineer should check whether your app's webhook endpoint is up.`;
  return missed > 0
    ? `${limit} An engineer should check whether your app is sent these events, and what it does with them.`
    : `${limit} An engineer should check what changed in your app or its data at that time.`;
}

export function IncidentEvidence({ incident }: { incident: Incident }): ReactNode {
  const { evidence } = useIncidentWords(incident);

  return (
    <Card
      title="Evidence"
      actions={
        incident.tally.undelivered > 0 && (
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
  );
}
