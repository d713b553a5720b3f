import { clsx } from "clsx";
import { Check, ChevronRight, X } from "lucide-react";
import type { ReactNode } from "react";
import type { PlanOrAddon } from "#app/core/catalog/catalog.ts";
import { ReasonBadge } from "#app/core/entitlements/components/reasons.tsx";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { TraceView } from "#app/core/entitlements/components/trace-view.tsx";
import { describeAllowance } from "#app/core/entitlements/difference.ts";
import type { FeatureAccess } from "#app/core/entitlements/entitlement.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { TONE_SOLID } from "#app/platform/ui/tone.ts";
import { WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { Usage } from "../live.server.ts";
import type { ExplainedFeature } from "../overview.server.ts";
import type { Withheld } from "../withheld.ts";
import type { AccountContext } from "./use-live.ts";

interface FeaturesCardProps extends Pick<AccountContext, "live" | "feature" | "isLockedOut"> {
  features: readonly ExplainedFeature[];
  offers: PlanOrAddon[];
  actions?: ReactNode;
}

export function FeaturesCard({ features, actions, ...props }: FeaturesCardProps): ReactNode {
  return (
    <Card title="Features and limits" description="Open one to see why." actions={actions} flush>
      {features.length === 0 ? (
        <EmptyState kind="unchecked" title="No features to show" />
      ) : (
        <ul aria-label="Features and limits" className="divide-y">
          {features.map((explained) => (
            <li key={explained.feature.key}>
              <FeatureRow explained={explained} {...props} />
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

type FeatureRowProps = Omit<FeaturesCardProps, "features"> & { explained: ExplainedFeature };

function FeatureRow({
  explained,
  offers,
  live,
  feature: chosen,
  isLockedOut,
}: FeatureRowProps): ReactNode {
  const { feature, access, trace } = explained;
  const isLimit = feature.type === "limit";
  const withheld = own(live?.withheld, feature.key);
  const usage = own(live?.usage, feature.key);
  const Mark = access.allowed && !withheld ? Check : X;

  return (
    <details className="group/feature" open={feature.key === chosen}>
      <summary className="flex cursor-pointer list-none flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5 -outline-offset-2 hover:bg-subtle sm:px-5">
        <ChevronRight aria-hidden className="size-4 text-muted group-open/feature:rotate-90" />
        <span className="wrap-anywhere min-w-0 flex-1 font-medium">{feature.name}</span>
        {isLimit && live && (
          <span className="text-[13px] text-muted max-md:order-last max-md:basis-full max-md:pl-7 md:w-64">
            {usage ? (
              <UsageMeter {...usage} limit={withheld ? null : access.limit} />
            ) : (
              "Usage not reported"
            )}
          </span>
        )}
        <span
          className={clsx(
            "flex items-center gap-1.5 tabular-nums sm:w-24",
            withheld ? "font-medium text-danger" : !access.allowed && "text-muted",
          )}
        >
          <Mark
            aria-hidden
            className={clsx("size-4", Mark === Check && !isLockedOut && "text-success")}
          />
          {withheld?.given ?? describeAllowance(access, isLimit)}
        </span>
        <span className="flex flex-wrap items-center gap-x-2 text-[13px] text-muted max-sm:basis-full max-sm:pl-7 sm:w-64">
          {withheld ? (
            <Shortfall {...withheld} isLimit={isLimit} />
          ) : (
            <Basis {...{ access, isLockedOut }} />
          )}
        </span>
      </summary>
      <div className="border-t bg-subtle px-4 py-3 sm:px-5">
        <TraceView trace={trace} offers={offers} />
      </div>
    </details>
  );
}

function Basis(props: { access: FeatureAccess; isLockedOut: boolean }): ReactNode {
  const { allowed, source, reason, detail, until } = props.access;
  const wording = describeSource(source);

  return (
    <>
      {allowed ? (
        <WordingBadge {...wording} tone={props.isLockedOut ? "neutral" : wording.tone} />
      ) : (
        <ReasonBadge reason={reason} detail={detail} />
      )}
      {until && (
        <span>
          until <Time value={until} format="datetime" />
        </span>
      )}
    </>
  );
}

function Shortfall({ by, given, due, isLimit }: Withheld & { isLimit: boolean }): ReactNode {
  return (
    <>
      <Badge tone="danger">
        {given === "No" ? "Locked" : "Lower"} in {by === "app" ? "your app" : "our record"}
      </Badge>
      {isLimit && <span>should be {due.toLowerCase()}</span>}
    </>
  );
}

/** A feature may be called "constructor". */
const own = <Value,>(values: Record<string, Value> | undefined, key: string): Value | undefined =>
  values && Object.hasOwn(values, key) ? values[key] : undefined;

function UsageMeter({ used, checkedAt, limit }: Usage & { limit: number | null }): ReactNode {
  const isFull = limit !== null && used >= limit;
  const state = limit !== null && used > limit ? "over the limit" : "full";

  return (
    <span className="flex items-center gap-2">
      {limit !== null && limit > 0 && (
        <span aria-hidden className="h-1.5 w-16 shrink-0 overflow-hidden rounded-full bg-line">
          <span
            className={clsx("block h-full", TONE_SOLID[isFull ? "warning" : "accent"])}
            style={{ width: `${Math.min(100, (used / limit) * 100)}%` }}
          />
        </span>
      )}
      <span className={clsx("tabular-nums", isFull && used > 0 && "font-medium text-warning")}>
        {formatCount(used)}
        {limit !== null && ` of ${formatCount(limit)}`} used{isFull && used > 0 && `, ${state}`}
        {checkedAt && (
          <span className="font-normal text-muted">
            , as of <Time value={checkedAt} format="age" />
          </span>
        )}
      </span>
    </span>
  );
}
