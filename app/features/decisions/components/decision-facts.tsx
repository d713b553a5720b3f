import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { ReasonBadge } from "#app/core/entitlements/components/reasons.tsx";
import { SourceBadge } from "#app/core/entitlements/components/sources.tsx";
import { formatCount } from "#app/platform/lib/count.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { ExplainedDecision } from "../explain.server.ts";

const numberFact = (
  label: string,
  value: number | null,
): { label: string; value: string } | null =>
  value === null ? null : { label, value: formatCount(value) };

export function DecisionFacts({ decision, planName }: ExplainedDecision): ReactNode {
  const { id, account, feature, source, until, version } = decision;

  return (
    <div className="grid gap-5 lg:grid-cols-2">
      <Card title="The question">
        <Facts
          items={[
            {
              label: "Account",
              value: <Id value={account} href={version > 0 ? accountPath(account) : null} />,
            },
            { label: "Feature", value: <Id value={feature} /> },
            { label: "Gate", value: decision.gate },
            { label: "User", value: decision.user },
            numberFact("Already used", decision.usage),
            numberFact("Asked for", decision.amount),
            { label: "Decision id", value: <Id value={id} /> },
          ]}
        />
      </Card>
      <Card title="The entitlement then">
        <Facts
          items={[
            { label: "Reason", value: <ReasonBadge reason={decision.reason} /> },
            source && { label: "Source", value: <SourceBadge source={source} /> },
            { label: "Plan", value: planName },
            numberFact("Limit", decision.limit),
            until === null ? null : { label: "Until", value: <Time value={until} /> },
            { label: "Message", value: decision.message },
            { label: "Record version", value: version || "No record" },
            { label: "Catalogue version", value: decision.catalogVersion || "No catalogue" },
          ]}
        />
      </Card>
    </div>
  );
}
