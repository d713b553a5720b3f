import { clsx } from "clsx";
import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { distinct } from "#app/platform/lib/groups.ts";
import { CopyButton } from "#app/platform/ui/copy-button.tsx";
import { TONE_TEXT } from "#app/platform/ui/tone.ts";
import { OUR_SIDE } from "../advice/our-side.ts";
import { CAUSES, type Diagnosis } from "../diagnosis.ts";
import { FixButton } from "./fix-button.tsx";

function looksOf({ cause }: Diagnosis): { icon: LucideIcon; color: string } {
  if (cause === "has_access") return { icon: CircleCheck, color: TONE_TEXT.success };
  if (cause === "granted_elsewhere" || cause === "unconfirmed_access") {
    return { icon: Info, color: TONE_TEXT.info };
  }
  if (cause in OUR_SIDE) return { icon: CircleAlert, color: TONE_TEXT.danger };
  return { icon: TriangleAlert, color: TONE_TEXT.warning };
}

export function DiagnosisHeadline({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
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
          <p className="min-w-0 flex-1 basis-44 font-medium">{fix}</p>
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
