import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Decision } from "../decision.ts";
import { disagrees } from "../shadow/report.ts";

export const isMismatch = (decision: Decision): boolean =>
  decision.decidedBy === "product" &&
  decision.version > 0 &&
  decision.reason !== "unknown_feature" &&
  disagrees(decision, { allowed: decision.reason === "granted", limit: decision.limit });

export function ShadowBadge(): ReactNode {
  return (
    <Badge tone="info" title="The product decided by itself, and reported its answer.">
      Shadow
    </Badge>
  );
}

export function AnswerBadges({ decision }: { decision: Decision }): ReactNode {
  return (
    <span className="inline-flex flex-wrap gap-1">
      <Badge tone={decision.allowed ? "success" : "danger"}>
        {decision.allowed ? "Allowed" : "Denied"}
      </Badge>
      {decision.decidedBy === "product" && <ShadowBadge />}
      {isMismatch(decision) && (
        <Badge tone="warning" title="The entitlement of that moment gave the other answer.">
          Disagrees
        </Badge>
      )}
    </span>
  );
}
