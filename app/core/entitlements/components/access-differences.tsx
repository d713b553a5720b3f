import type { ReactNode } from "react";
import { BeforeAfter, type Change } from "#app/platform/ui/before-after.tsx";
import type { FeatureDifference } from "../difference.ts";

interface AccessDifferencesProps {
  differences: readonly FeatureDifference[];
  beforeLabel?: string;
  afterLabel?: string;
  /** Shown when nothing is given or taken. */
  empty?: string;
}

/** The access that a change gives, in green, or takes, in red. */
export function AccessDifferences(props: AccessDifferencesProps): ReactNode {
  const { differences, empty = "No feature or limit changes.", ...labels } = props;

  if (differences.length === 0) return <p className="text-muted">{empty}</p>;

  return <BeforeAfter {...labels} rows={differences.map(differenceRow)} />;
}

export const differenceRow = ({ name, before, after, direction }: FeatureDifference): Change => ({
  label: name,
  before,
  after,
  tone: direction === "gained" ? "success" : "danger",
});
