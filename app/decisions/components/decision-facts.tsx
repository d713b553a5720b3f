import type { ReactNode } from "react";
import { accountPath } from "#app/accounts/paths.ts";
import type { ExplainedDecision } from "#app/decisions/explain.server.ts";
import { ReasonBadge } from "#app/entitlements/components/reasons.tsx";
import { SourceBadge } from "#app/entitlements/components/sources.tsx";
import { Card } from "#app/ui/card.tsx";
import { Facts } from "#app/ui/facts.tsx";
import { Id } from "#app/ui/id.tsx";
import { Time } from "#app/ui/time.tsx";
import { formatCount } from "#app/values/count.ts";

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
