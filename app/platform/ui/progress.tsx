import { clsx } from "clsx";
import type { ReactNode } from "react";
import { formatCount } from "#app/platform/lib/count.ts";
import { TONE_SOLID, type Tone } from "./tone.ts";

interface ProgressProps {
  label: string;
  value: number;
  max: number;
  /** Replaces "3 of 10". */
  detail?: ReactNode;
  tone?: Tone;
}

export function Progress({ label, value, max, detail, tone = "accent" }: ProgressProps): ReactNode {
  const percent = max > 0 ? Math.min(100, Math.max(0, (value / max) * 100)) : 0;
  const count = `${formatCount(value)} of ${formatCount(max)}`;

  return (
    <div className="space-y-1.5">
      <div className="flex justify-between gap-4 text-[13px]">
        <span className="font-medium">{label}</span>
        <span className="text-muted tabular-nums">{detail ?? count}</span>
      </div>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={Math.round(percent)}
        aria-valuetext={count}
        className="h-1.5 overflow-hidden rounded-full bg-line"
      >
        <div
          className={clsx("h-full rounded-full motion-safe:transition-[width]", TONE_SOLID[tone])}
          style={{ width: `${percent}%` }}
        />
      </div>
    </div>
  );
}
