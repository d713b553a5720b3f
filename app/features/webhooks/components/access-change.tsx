import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import { SourceBadge } from "#app/core/entitlements/components/sources.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { AccessChange, AccessSummary } from "../access-change.ts";

function AccessLabel({ standing }: { standing: AccessSummary | null }): ReactNode {
  if (!standing) return <span className="text-muted">No record</span>;

  return (
    <span className="inline-flex flex-wrap items-center gap-1.5">
      <span className="font-medium">{standing.planName ?? "No plan"}</span>
      <SourceBadge source={standing.source} />
      {standing.until && (
        <span className="text-muted">
          until <Time value={standing.until} format="date" />
        </span>
      )}
    </span>
  );
}

/** Plan and source before and after, then each feature given or taken. */
export function AccessChangeSummary({ change }: { change: AccessChange }): ReactNode {
  const { changed, before, after, features } = change;

  return (
    <div className="min-w-0 space-y-0.5">
      <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
        {changed ? (
          <>
            <AccessLabel standing={before} />
            <ArrowRight role="img" aria-label="to" className="size-3.5 shrink-0 text-muted" />
          </>
        ) : (
          <span className="text-muted">No change:</span>
        )}
        <AccessLabel standing={after} />
      </p>
      <FeatureList label="Gains" features={features.filter((one) => one.direction === "gained")} />
      <FeatureList label="Loses" features={features.filter((one) => one.direction === "lost")} />
    </div>
  );
}

function FeatureList(props: {
  label: "Gains" | "Loses";
  features: AccessChange["features"];
}): ReactNode {
  const { label, features } = props;
  if (features.length === 0) return null;

  const names = features.map(({ name, before, after }) =>
    [before, after].includes("Yes")
      ? name
      : `${name} (${before === "No" ? "" : `${before} to `}${after})`,
  );
  return (
    <p className="text-[13px] text-muted">
      <span className={label === "Gains" ? "font-medium text-success" : "font-medium text-danger"}>
        {label}
      </span>{" "}
      {names.join(", ")}
    </p>
  );
}
