import { clsx } from "clsx";
import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONE_TEXT } from "#app/platform/ui/tone.ts";
import type { Diagnosis } from "../diagnosis.ts";
import { FixButton } from "./fix-button.tsx";
import { ReplyEditor } from "./reply-editor.tsx";

const ICONS: Record<Diagnosis["tone"], LucideIcon> = {
  success: CircleCheck,
  info: Info,
  warning: TriangleAlert,
  danger: CircleAlert,
};

interface DiagnosisHeadlineProps {
  diagnosis: Diagnosis;
  /** Shown ahead of the evidence. */
  children: ReactNode;
}

export function DiagnosisHeadline({ diagnosis, children }: DiagnosisHeadlineProps): ReactNode {
  const { title, tone, summary, evidence, fix, action, reply, unchecked } = diagnosis;
  // Where the fault is not ours, an unlock is a favour, and the reply is the fix.
  const isReplyTheFix = !action || (action.type === "grant" && tone !== "danger");
  const Icon = ICONS[tone];

  return (
    <div className="wrap-anywhere grid gap-5 lg:grid-cols-[minmax(0,6fr)_minmax(0,5fr)]">
      <div className="min-w-0 space-y-3">
        <div>
          <h3 className={clsx("flex items-center gap-2 font-semibold text-base", TONE_TEXT[tone])}>
            <Icon aria-hidden className="size-4.5 shrink-0" />
            {title}
          </h3>
          <p className="mt-1">{summary}</p>
        </div>

        <div data-page-actions className="flex flex-wrap items-center gap-x-3 gap-y-2">
          <FixButton diagnosis={diagnosis} variant={isReplyTheFix ? "secondary" : "primary"} />
          <p className="min-w-0 flex-1 basis-44 font-medium">{fix}</p>
        </div>

        {children}

        <ul
          aria-label="Evidence"
          className="list-disc space-y-0.5 pl-5 text-[13px] text-muted empty:hidden"
        >
          {evidence.map((line) => (
            <li key={line}>{line}</li>
          ))}
          {unchecked.map((line) => (
            <li key={line} className={TONE_TEXT.warning}>
              {line}
            </li>
          ))}
        </ul>
      </div>

      {/* A new draft starts afresh, since edits to the old one may no longer be true. */}
      <ReplyEditor key={reply} draft={reply} variant={isReplyTheFix ? "primary" : "secondary"} />
    </div>
  );
}
