import { LoaderCircle, RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import { afterFixing, isFixable } from "#app/features/diagnosis/after-fixing.ts";
import { DiagnosisHeadline } from "#app/features/diagnosis/components/diagnosis-headline.tsx";
import type { DiagnosedCause } from "#app/features/diagnosis/diagnosis.ts";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import type { Live } from "../live.server.ts";
import { ComparisonTable } from "./comparison-table.tsx";
import type { LiveState } from "./use-live.ts";

export function DiagnosisCard(props: LiveState & { features: CatalogFeature[] }): ReactNode {
  const { live, problem, isAsking, ask, feature, chooseFeature, features } = props;
  const isKnown = features.some(({ key }) => key === feature);

  const controls = (live || problem) && (
    <>
      <label className="flex items-center gap-2 text-[13px] text-muted">
        What is locked?
        <select
          value={isKnown ? feature : ""}
          onChange={(event) => chooseFeature(event.target.value)}
          className="control min-h-7 max-w-32 py-0 pr-7 text-ink sm:max-w-40 sm:text-[13px]"
        >
          <option value="">Not sure</option>
          {features.map(({ key, name }) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <Button size="sm" icon={RefreshCw} pending={isAsking} onClick={ask}>
        <span className="max-sm:sr-only">Check again</span>
      </Button>
    </>
  );

  return (
    <Card
      title="Diagnosis"
      id="diagnosis"
      description={
        feature && !isKnown && "This link names a feature that does not exist, so none is chosen."
      }
      actions={controls}
    >
      <div aria-live="polite" aria-busy={isAsking} className={live && "dims-while-busy"}>
        {!live && !problem && (
          <p className="flex min-h-64 items-center justify-center gap-2 text-muted">
            <LoaderCircle aria-hidden className="size-4 animate-spin" />
            Reading Stripe and your app…
          </p>
        )}
        {problem && <Callout tone="danger">{problem}</Callout>}
        {live && <FollowedCase key={live.diagnosis.feature} {...live} />}
      </div>
    </Card>
  );
}

/** Remembers a fault across fresh diagnoses of one complaint, so as to tell when it is fixed. */
function FollowedCase({ diagnosis, comparison }: Live): ReactNode {
  const [fault, setFault] = useState<DiagnosedCause>();
  if (fault !== diagnosis.cause && isFixable(diagnosis.cause)) setFault(diagnosis.cause);

  return (
    <DiagnosisHeadline diagnosis={fault ? afterFixing(fault, diagnosis) : diagnosis}>
      <ComparisonTable {...comparison} />
    </DiagnosisHeadline>
  );
}
