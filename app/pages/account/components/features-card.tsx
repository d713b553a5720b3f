import { clsx } from "clsx";
import { Check, ChevronRight, X } from "lucide-react";
import type { ReactNode } from "react";
import type { PlanOrAddon } from "#app/core/catalog/catalog.ts";
import { ReasonBadge } from "#app/core/entitlements/components/reasons.tsx";
import { SourceBadge } from "#app/core/entitlements/components/sources.tsx";
import { TraceView } from "#app/core/entitlements/components/trace-view.tsx";
import { describeAllowance } from "#app/core/entitlements/difference.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { ExplainedFeature } from "../overview.server.ts";

interface FeaturesCardProps {
  features: readonly ExplainedFeature[];
  offers: PlanOrAddon[];
  actions?: ReactNode;
}

export function FeaturesCard({ features, offers, actions }: FeaturesCardProps): ReactNode {
  return (
    <Card title="Features and limits" description="Open one to see why." actions={actions} flush>
      {features.length === 0 ? (
        <EmptyState kind="unchecked" title="No features to show" />
      ) : (
        <ul className="divide-y">
          {features.map((explained) => (
            <li key={explained.feature.key}>
              <FeatureRow {...explained} offers={offers} />
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function FeatureRow({
  feature,
  access,
  trace,
  offers,
}: ExplainedFeature & { offers: PlanOrAddon[] }): ReactNode {
  const Mark = access.allowed ? Check : X;

  return (
    <details className="group/feature">
      <summary className="flex cursor-pointer list-none flex-wrap items-center gap-x-3 px-4 py-2.5 -outline-offset-2 hover:bg-subtle sm:px-5">
        <ChevronRight aria-hidden className="size-4 text-muted group-open/feature:rotate-90" />
        <span className="wrap-anywhere min-w-0 flex-1 font-medium">{feature.name}</span>
        <span
          className={clsx(
            "flex items-center gap-1.5 tabular-nums sm:w-24",
            !access.allowed && "text-muted",
          )}
        >
          <Mark aria-hidden className={clsx("size-4", access.allowed && "text-success")} />
          {describeAllowance(access, feature.type === "limit")}
        </span>
        <span className="flex flex-wrap items-center gap-x-2 max-sm:basis-full max-sm:pl-7 sm:w-64">
          {access.allowed ? (
            <SourceBadge source={access.source} />
          ) : (
            <ReasonBadge reason={access.reason} detail={access.detail} />
          )}
          {access.until && (
            <span className="text-[13px] text-muted">
              until <Time value={access.until} format="datetime" />
            </span>
          )}
        </span>
      </summary>
      <div className="border-t bg-subtle px-4 py-3 sm:px-5">
        <TraceView trace={trace} offers={offers} />
      </div>
    </details>
  );
}
