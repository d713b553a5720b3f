import type { ReactNode } from "react";
import { FindingList } from "#app/features/findings/components/finding-list.tsx";
import { whyNoFindings } from "#app/pages/drift/components/no-findings.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Home } from "../home.server.ts";

export function WorstFindingsCard(
  home: Pick<Home, "incidents" | "worst" | "findings" | "scans">,
): ReactNode {
  const { worst, findings, scans } = home;

  return (
    <Card
      title={home.incidents.length > 0 ? "Other findings" : "Start here"}
      description={
        <>
          The most harmful drift.{" "}
          {scans.finished && (
            <>
              Last scanned <Time value={scans.finished.finishedAt} format="age" />.
            </>
          )}
        </>
      }
      actions={
        <>
          {findings.unconfirmed > 0 && (
            <LinkButton to="/drift?confirmed=false" size="sm" variant="ghost">
              {formatCount(findings.unconfirmed)} unconfirmed
            </LinkButton>
          )}
          <LinkButton to="/drift/money" size="sm" variant="ghost">
            Money over time
          </LinkButton>
          {findings.open > 0 && (
            <LinkButton to="/drift" size="sm">
              {plural(findings.open, "open finding")}
            </LinkButton>
          )}
        </>
      }
      flush
    >
      {worst.length > 0 ? (
        <FindingList findings={worst} />
      ) : (
        <EmptyState {...whyNoFindings({ incident: "none" }, scans, findings)} />
      )}
    </Card>
  );
}
