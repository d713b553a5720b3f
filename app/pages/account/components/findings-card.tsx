import type { ReactNode } from "react";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import type { ActionableFinding } from "#app/features/drift/remedies.server.ts";
import { FindingBadge } from "#app/features/findings/components/finding-badges.tsx";
import { FindingHistory } from "#app/features/findings/components/finding-list.tsx";
import { titleOfFinding } from "#app/features/findings/finding.ts";
import { FindingFix, OtherActions } from "#app/pages/drift/components/finding-actions.tsx";
import { Card } from "#app/platform/ui/card.tsx";

export function FindingsCard({ findings }: { findings: ActionableFinding[] }): ReactNode {
  if (findings.length === 0) return null;

  return (
    <Card title="Open findings" flush>
      <ul aria-label="Findings" className="divide-y">
        {findings.map((finding) => (
          <li
            key={finding.id}
            className="flex flex-wrap items-start gap-x-4 gap-y-2 px-4 py-3 sm:px-5"
          >
            <div className="wrap-anywhere min-w-0 flex-1 basis-72 space-y-0.5">
              <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
                <FindingBadge finding={finding} />
                <span className="font-semibold">{titleOfFinding(finding)}</span>
              </p>
              {/* The diagnosis shows how the product's row differs, and as it is now. */}
              {!REPAIRABLE_KINDS.includes(finding.kind) && <p>{finding.summary}</p>}
              <FindingHistory finding={finding} />
            </div>
            <div className="flex flex-wrap items-center gap-1.5">
              <FindingFix finding={finding} variant="secondary" />
              <OtherActions finding={finding} />
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
