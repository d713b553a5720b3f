import type { ReactNode } from "react";
import { whyNoFindings } from "#app/drift/components/no-findings.ts";
import { FindingList } from "#app/findings/components/finding-list.tsx";
import type { Home } from "#app/home/home.server.ts";
import { LinkButton } from "#app/ui/button.tsx";
import { Card } from "#app/ui/card.tsx";
import { EmptyState } from "#app/ui/empty-state.tsx";
import { Time } from "#app/ui/time.tsx";
import { plural } from "#app/values/text.ts";

export function WorstFindingsCard(home: Pick<Home, "worst" | "findings" | "scans">): ReactNode {
  const { worst, findings, scans } = home;

  return (
    <Card
      title="Start here"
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
        findings.open > 0 && (
          <LinkButton to="/drift" size="sm">
            {plural(findings.open, "open finding")}
          </LinkButton>
        )
      }
      flush
    >
      {worst.length > 0 ? (
        <FindingList findings={worst} compact />
      ) : (
        <EmptyState {...whyNoFindings({}, scans, findings.acknowledged)} />
      )}
    </Card>
  );
}
