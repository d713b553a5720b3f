import { type Catalog, planName } from "#app/core/catalog/catalog.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import type { Access, Cause, SourceKind } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementVersion } from "#app/core/entitlements/records.server.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { restsOnPurchase } from "./purchases.ts";

export interface AccessStep {
  plan: string;
  source: SourceKind | null;
  /** The plan rests on a one-time purchase. */
  isPurchase: boolean;
  until: IsoTime | null;
  status: string | null;
}

/** A new version, or a step that the clock took within one. */
export interface Change {
  at: IsoTime;
  version: number;
  cause: Cause;
  /** Null for the first record. */
  before: AccessStep | null;
  after: AccessStep;
  differences: FeatureDifference[];
  /** The sources of the features that were lost or lowered. */
  lostSources: SourceKind[];
}

interface Step {
  at: IsoTime;
  version: EntitlementVersion;
  cause: Cause;
  access: Access;
}

/** Every change in these versions up to `moment`. Both are in order, oldest first. */
export function changesIn(
  catalog: Catalog,
  versions: EntitlementVersion[],
  moment: Date,
): Change[] {
  const steps = versions.flatMap((version, index) =>
    stepsOf(version, versions[index + 1]?.updatedAt ?? moment),
  );
  const stepOf = ({ access, version, at }: Step): AccessStep => ({
    plan: planName(catalog, access.plan),
    source: access.source,
    isPurchase: restsOnPurchase(version.sources, access, at),
    until: access.until,
    status: version.status,
  });

  return steps.flatMap((step, index) => {
    const previous = steps[index - 1];
    // The oldest version that was read is only there to be the next one's "before".
    if (!previous && step.version.version > 1) return [];

    const differences = accessDifferences(catalog, previous?.access ?? null, step.access);
    return {
      at: step.at,
      version: step.version.version,
      cause: step.cause,
      before: previous ? stepOf(previous) : null,
      after: stepOf(step),
      differences,
      lostSources: differences
        .filter(({ direction }) => direction === "lost")
        .flatMap(({ feature }) => previous?.access.features[feature]?.source ?? []),
    };
  });
}

/** A version's periods that had begun by the time it was replaced. */
export function stepsOf(version: EntitlementVersion, replacedAt: Date): Step[] {
  const { timeline, updatedAt, cause } = version;

  return timeline.flatMap((access, index): Step[] => {
    const at = timeline[index - 1]?.endsAt;
    if (!at) return [{ at: updatedAt.toISOString(), version, cause, access }];
    return new Date(at) <= replacedAt ? [{ at, version, cause: { kind: "clock" }, access }] : [];
  });
}
