import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { PlansOverview } from "../overview.server.ts";

export function VersionsCard({
  versions,
  version: shown,
  source,
  isInFile,
}: PlansOverview): ReactNode {
  return (
    <Card
      title="Versions"
      description={
        isInFile
          ? "Your plans are kept in inspector.yaml. An edited file makes a version when the server restarts."
          : "Each save makes one. Open an earlier version to go back to it."
      }
    >
      <ul className="mb-4 space-y-2">
        {versions.map(({ version, inForce, adoptedAt, savedBy, note }) => (
          <li key={version} className="wrap-anywhere flex flex-wrap items-center gap-x-3">
            <Link
              to={`/plans?version=${version}`}
              aria-current={version === shown && "page"}
              className="link aria-[current=page]:font-semibold"
            >
              Version {version}
            </Link>
            <Time value={adoptedAt} />
            <span className="text-muted">{savedBy ? `by ${savedBy}` : "from the file"}</span>
            {note && <span>{note}</span>}
            {inForce && <Badge tone="success">In force</Badge>}
          </li>
        ))}
      </ul>
      <Disclosure label={`The text of version ${shown}`}>
        <CodeBlock label="inspector.yaml" code={source} />
      </Disclosure>
    </Card>
  );
}
