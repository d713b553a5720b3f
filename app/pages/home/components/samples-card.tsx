import { Link } from "@remix-run/react";
import { type ReactNode, useState } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { Button } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import type { DemoSample } from "../demo-samples.server.ts";

const AT_FIRST = 6;

export function SamplesCard({ samples }: { samples: readonly DemoSample[] }): ReactNode {
  const [isExpanded, setExpanded] = useState(false);

  return (
    <Card
      title="Try a sample"
      description="Each sample account shows one case. Open it to see the diagnosis."
      actions={
        samples.length > AT_FIRST && (
          <Button size="sm" aria-expanded={isExpanded} onClick={() => setExpanded(!isExpanded)}>
            {isExpanded ? "Show fewer" : `Show all ${samples.length}`}
          </Button>
        )
      }
    >
      <ul className="grid gap-x-6 gap-y-2 md:grid-cols-2 xl:grid-cols-3">
        {(isExpanded ? samples : samples.slice(0, AT_FIRST)).map(({ accountId, title }) => (
          <li key={accountId}>
            <Link to={accountPath(accountId)} className="link">
              {title}
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
