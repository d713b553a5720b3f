import { useFetcher } from "@remix-run/react";
import { clsx } from "clsx";
import { CircleAlert, CircleCheck, LoaderCircle, RefreshCw, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { accountPath } from "#app/accounts/paths.ts";
import { Button } from "#app/ui/button.tsx";
import { Callout } from "#app/ui/callout.tsx";
import { Card } from "#app/ui/card.tsx";
import { CopyButton } from "#app/ui/copy-button.tsx";
import { TONE_TEXT } from "#app/ui/tone.ts";
import { distinct } from "#app/values/groups.ts";
import type { Outcome } from "#app/values/outcome.ts";
import { OUR_FAULTS } from "../advice/our-faults.ts";
import { CAUSES, type Diagnosis } from "../diagnosis.ts";
import { FixButton } from "./fix-button.tsx";

export interface DiagnosisData {
  outcome: Outcome<Diagnosis>;
  features: { key: string; name: string }[];
}

/** Loads by itself, so that the page never waits on Stripe. A new `version` asks again. */
export function DiagnosisCard({
  accountId,
  version,
}: {
  accountId: string;
  version: number;
}): ReactNode {
  const [feature, setFeature] = useState("");
  const { data, state, load } = useFetcher<DiagnosisData>({ key: `diagnosis:${accountId}` });
  const path = `${accountPath(accountId, "diagnosis")}?${new URLSearchParams({ feature })}`;
  const address = `${path}&version=${version}`;

  useEffect(() => load(address), [load, address]);

  const controls = data && (
    <>
      <label className="flex items-center gap-2 text-[13px] text-muted">
        What is locked?
        <select
          value={feature}
          onChange={(event) => setFeature(event.target.value)}
          className="h-8 rounded-md border bg-surface px-2 text-ink"
        >
          <option value="">Not sure</option>
          {data.features.map(({ key, name }) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <Button size="sm" icon={RefreshCw} pending={state !== "idle"} onClick={() => load(address)}>
        Check again
      </Button>
    </>
  );

  return (
    <Card title="Diagnosis" id="diagnosis" actions={controls}>
      <div aria-live="polite" aria-busy={state !== "idle"}>
        {!data && (
          <p className="flex min-h-36 items-center justify-center gap-2 text-muted">
            <LoaderCircle aria-hidden className="size-4 animate-spin" />
            Reading Stripe and the product…
          </p>
        )}
        {data?.outcome.ok === false && (
          <Callout tone="danger">{data.outcome.error.message}</Callout>
        )}
        {data?.outcome.ok && <Findings diagnosis={data.outcome.value} />}
      </div>
    </Card>
  );
}

function looksOf({ cause }: Diagnosis): { icon: typeof CircleCheck; color: string } {
  if (cause === "has_access") return { icon: CircleCheck, color: TONE_TEXT.success };
  if (cause in OUR_FAULTS) return { icon: CircleAlert, color: TONE_TEXT.danger };
  return { icon: TriangleAlert, color: TONE_TEXT.warning };
}

function Findings({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const { cause, summary, evidence, fix, reply, unchecked } = diagnosis;
  const { icon: Icon, color } = looksOf(diagnosis);

  return (
    <div className="wrap-anywhere grid gap-5 lg:grid-cols-[3fr_2fr]">
      <div className="min-w-0 space-y-3">
        <div>
          <h3 className={clsx("flex items-center gap-2 font-semibold text-base", color)}>
            <Icon aria-hidden className="size-4.5 shrink-0" />
            {CAUSES[cause]}
          </h3>
          <p className="mt-1">{summary}</p>
        </div>

        <ul aria-label="Evidence" className="list-disc space-y-0.5 pl-5 text-[13px] text-muted">
          {distinct(evidence).map((line) => (
            <li key={line}>{line}</li>
          ))}
          {unchecked.map((line) => (
            <li key={line} className={TONE_TEXT.warning}>
              {line}
            </li>
          ))}
        </ul>

        <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
          <FixButton diagnosis={diagnosis} />
          <p className="min-w-0 flex-1 basis-56 font-medium">{fix}</p>
        </div>
      </div>

      <figure className="min-w-0 self-start rounded-lg bg-neutral-soft p-3.5">
        <figcaption className="mb-2 flex items-center justify-between gap-2 font-medium text-[13px]">
          Reply to the customer
          <CopyButton value={reply}>Copy reply</CopyButton>
        </figcaption>
        <blockquote>{reply}</blockquote>
      </figure>
    </div>
  );
}
