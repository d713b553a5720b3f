import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { CoverageWarnings } from "#app/features/decisions/components/coverage-warnings.tsx";
import { FeatureCoverageCard } from "#app/features/decisions/components/feature-coverage.tsx";
import { OverrunsCard } from "#app/features/decisions/components/overruns-card.tsx";
import { readCoverage } from "#app/features/decisions/coverage.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Coverage");

export const loader = page("view", ({ inspector }) => readCoverage(inspector));

export default function CoveragePage(): ReactNode {
  const coverage = useLoaderData<typeof loader>();
  const { days, features, overruns } = coverage;

  return (
    <>
      <PageHeader
        title="Coverage"
        description={`The gates, or places in your product's code, that ask for each feature and limit. Counts are for the last ${plural(days.counted, "day")}.`}
      />
      <CoverageWarnings {...coverage} />
      {features.length === 0 && (
        <Card>
          <EmptyState title="No features yet" description="List them in inspector.yaml." />
        </Card>
      )}
      {features.map((feature) => (
        <FeatureCoverageCard key={feature.key} feature={feature} />
      ))}
      <OverrunsCard {...overruns} />
    </>
  );
}
