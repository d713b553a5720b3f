import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { RunBadge } from "#app/features/bulk/components/results.tsx";
import { runPath, titleOf } from "#app/features/bulk/words.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import type { Incident } from "#app/features/incidents/incident.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import type { IncidentProgress } from "../drift-page.server.ts";

type Props = Serialized<IncidentProgress> & { incident: Incident };

export function IncidentProgressCard({ incident, stakes, runs, unlocks }: Props): ReactNode {
  const { id, accounts, remaining, setAside, resolvedAt } = incident;

  return (
    <Card title="Progress">
      <Facts
        items={[
          {
            label: "Fixed",
            value: `${formatCount(accounts - remaining)} of ${plural(accounts, "account")}`,
          },
          setAside > 0 && { label: "Acknowledged", value: plural(setAside, "account") },
          stakes.length > 0 && { label: "Money", value: stakes.map(describeStake).join("; ") },
          runs.length > 0 && { label: "Actions", value: <Runs runs={runs} /> },
          unlocks > 0 && {
            label: "Unlocks",
            value: (
              <span className="flex flex-wrap items-center gap-2">
                {formatCount(unlocks)} not ended
                <BulkDialog action="extend" target={{ incident: id }} size="sm" />
                <BulkDialog action="revoke" target={{ incident: id }} size="sm" />
              </span>
            ),
          },
          resolvedAt
            ? { label: "Resolved", value: <Time value={resolvedAt} /> }
            : { label: "Resolves", value: "By itself, once no account is affected" },
          { label: "Id", value: <Id value={id} /> },
        ]}
      />
    </Card>
  );
}

function Runs({ runs }: Pick<Props, "runs">): ReactNode {
  return (
    <ul className="space-y-1">
      {runs.map((run) => (
        <li key={run.id}>
          <Link to={runPath(run.id)} className="link">
            {titleOf(run.action, run)}
          </Link>{" "}
          <RunBadge {...run} /> <span className="text-[13px] text-muted">by {run.actor}</span>
        </li>
      ))}
    </ul>
  );
}
