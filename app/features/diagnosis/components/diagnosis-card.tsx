import { useFetcher } from "@remix-run/react";
import { LoaderCircle, RefreshCw } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { browserTimeZone } from "#app/platform/ui/time-format.ts";
import { afterFixing, isFixable } from "../after-fixing.ts";
import type { DiagnosedCause, Diagnosis } from "../diagnosis.ts";
import { DiagnosisHeadline } from "./diagnosis-headline.tsx";

export interface DiagnosisData {
  outcome: Outcome<Diagnosis>;
  features: { key: string; name: string }[];
}

interface DiagnosisCardProps {
  accountId: string;
  /** Of the account's record. A new one asks again. */
  version: number;
}

/** Loads by itself, so that the page never waits on Stripe. */
export function DiagnosisCard({ accountId, version }: DiagnosisCardProps): ReactNode {
  const [feature, setFeature] = useState("");
  const { data, state, load } = useFetcher<DiagnosisData>();
  const isAsking = state !== "idle";

  const ask = useCallback(() => {
    const query = { feature, zone: browserTimeZone(), version: String(version) };
    load(`${accountPath(accountId, "diagnosis")}?${new URLSearchParams(query)}`);
  }, [load, accountId, feature, version]);

  useEffect(ask, [ask]);

  const controls = data && (
    <>
      <label className="flex items-center gap-2 text-[13px] text-muted">
        What is locked?
        <select
          value={feature}
          onChange={(event) => setFeature(event.target.value)}
          className="control min-h-7 max-w-32 py-0 pr-7 text-ink sm:max-w-40 sm:text-[13px]"
        >
          <option value="">Not sure</option>
          {data.features.map(({ key, name }) => (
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
    <Card title="Diagnosis" id="diagnosis" actions={controls}>
      <div aria-live="polite" aria-busy={isAsking} className={data && "dims-while-busy"}>
        {!data && (
          <p className="flex min-h-36 items-center justify-center gap-2 text-muted">
            <LoaderCircle aria-hidden className="size-4 animate-spin" />
            Reading Stripe and the product…
          </p>
        )}
        {data?.outcome.ok === false && (
          <Callout tone="danger">{data.outcome.error.message}</Callout>
        )}
        {data?.outcome.ok && (
          <FollowedCase key={data.outcome.value.feature} diagnosis={data.outcome.value} />
        )}
      </div>
    </Card>
  );
}

/** Remembers a fault across fresh diagnoses of one complaint, so as to tell when it is fixed. */
function FollowedCase({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const [fault, setFault] = useState<DiagnosedCause>();
  if (fault !== diagnosis.cause && isFixable(diagnosis.cause)) setFault(diagnosis.cause);

  return <DiagnosisHeadline diagnosis={fault ? afterFixing(fault, diagnosis) : diagnosis} />;
}
