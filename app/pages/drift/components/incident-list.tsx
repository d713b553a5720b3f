import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { IncidentBadge } from "#app/features/incidents/components/incident-badge.tsx";
import { useIncidentWords } from "#app/features/incidents/components/use-incident-words.ts";
import { type Incident, incidentPath } from "#app/features/incidents/incident.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import { IncidentFix } from "./incident-fix.tsx";

const SHOWN = 5;

export function OpenIncidents({ incidents }: { incidents: readonly Incident[] }): ReactNode {
  if (incidents.length === 0) return null;

  return (
    <Card flush>
      <IncidentList incidents={incidents.slice(0, SHOWN)} />
      {incidents.length > SHOWN && (
        <p className="border-t px-4 py-2.5 sm:px-5">
          <Link to="/drift/incidents?status=open" className="link">
            More incidents are open
          </Link>
        </p>
      )}
    </Card>
  );
}

/** How an incident stands, without its fix. */
export function IncidentCard({ incident }: { incident: Incident }): ReactNode {
  return (
    <Card flush>
      <ul aria-label="Incident">
        <IncidentItem incident={incident} />
      </ul>
    </Card>
  );
}

/** For a flush `Card`. The first one's fix is the page's primary button. */
export function IncidentList({ incidents }: { incidents: readonly Incident[] }): ReactNode {
  return (
    <ul aria-label="Incidents" className="divide-y">
      {incidents.map((incident, index) => (
        <IncidentItem key={incident.id} incident={incident}>
          <IncidentFix incident={incident} variant={index === 0 ? "primary" : "secondary"} />
        </IncidentItem>
      ))}
    </ul>
  );
}

function IncidentItem({
  incident,
  children,
}: {
  incident: Incident;
  children?: ReactNode;
}): ReactNode {
  const { id, status, accounts, remaining } = incident;
  const { headline, cause } = useIncidentWords(incident);
  const fixed = status === "open" ? accounts - remaining : 0;

  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3.5 sm:px-5">
      <div className="wrap-anywhere min-w-0 flex-1 basis-72 space-y-0.5">
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <IncidentBadge incident={incident} />
          <Link to={incidentPath(id)} className="font-semibold text-[15px] hover:text-accent">
            {headline}
          </Link>
        </p>
        <p className="text-muted">
          {withCode(cause)} {fixed > 0 && `Already fixed: ${formatCount(fixed)}.`}
        </p>
      </div>
      <div className="flex flex-wrap items-center gap-2">
        <LinkButton to={incidentPath(id)} variant="ghost">
          See the evidence
        </LinkButton>
        {children}
      </div>
    </li>
  );
}
