import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { CatalogVersion } from "../overview.server.ts";

interface VersionsCardProps {
  versions: CatalogVersion[];
  shown: number;
  source: string;
}

export function VersionsCard({ versions, shown, source }: VersionsCardProps): ReactNode {
  return (
    <Card
      title="Versions"
      description={
        <>
          Edit inspector.yaml and restart to make one. Run{" "}
          <code>entitlement-inspector catalog preview</code> first, to see who gains or loses.
        </>
      }
    >
      <ul className="mb-4 space-y-2">
        {versions.map(({ version, inForce, adoptedAt }) => (
          <li key={version} className="flex flex-wrap items-center gap-x-3">
            <Link
              to={`/plans?version=${version}`}
              aria-current={version === shown && "page"}
              className="link aria-[current=page]:font-semibold"
            >
              Version {version}
            </Link>
            <Time value={adoptedAt} />
            {inForce && <Badge tone="success">In force</Badge>}
          </li>
        ))}
      </ul>
      <Disclosure label={`The file of version ${shown}`}>
        <CodeBlock label="inspector.yaml" code={source} />
      </Disclosure>
    </Card>
  );
}
