import { clsx } from "clsx";
import type { ReactNode } from "react";
import {
  type Period,
  packRows,
  percentOf,
  rangeAround,
  type TimeRange,
} from "./time-bar-layout.ts";
import { formatDateTime, formatDay, type Instant, toMillis } from "./time-format.ts";
import { TONE_SOFT, type Tone } from "./tone.ts";
import { useViewerClock } from "./viewer-clock.tsx";

interface TimeSpan extends Period {
  label: string;
  tone: Tone;
}

interface TimeLane {
  label: string;
  spans: readonly TimeSpan[];
}

interface TimeBarProps {
  lanes: readonly TimeLane[];
  now: Instant;
  /** Names the marker at `now`. */
  nowLabel: string;
}

const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** Spans of time in lanes, past and coming. What has not happened yet is hatched. */
export function TimeBar(props: TimeBarProps): ReactNode {
  const { timeZone } = useViewerClock();
  const now = toMillis(props.now);
  const range = rangeAround(
    props.lanes.flatMap(({ spans }) => spans),
    now,
  );
  const lanes = props.lanes
    .map(({ label, spans }) => ({ label, rows: packRows(spans, range) }))
    .filter(({ rows }) => rows.length > 0);

  if (lanes.length === 0) return <p className="text-muted">Nothing falls in this period.</p>;

  return (
    <div className="relative grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-1.5 pt-6 text-xs">
      {lanes.map(({ label, rows }) => (
        <div key={label} className="contents">
          <span className="max-w-24 truncate font-medium text-muted leading-7">{label}</span>
          <div className="space-y-1">
            {rows.map((row, index) => (
              <ul key={index} className="relative h-7 overflow-hidden rounded-md bg-canvas">
                {row.map((span) => (
                  <Span key={`${span.label} ${span.from}`} {...{ span, range, now }} />
                ))}
              </ul>
            ))}
          </div>
        </div>
      ))}
      <div aria-hidden className="col-start-2 flex justify-between text-muted">
        {TICKS.map((tick) => (
          <span key={tick} className="max-sm:even:hidden">
            {formatDay(range.from + tick * (range.to - range.from), timeZone)}
          </span>
        ))}
      </div>
      <div
        aria-hidden
        className="pointer-events-none absolute inset-x-0 top-5 bottom-5 col-start-2"
      >
        <div
          className="absolute inset-y-0 right-0 border-ink border-l bg-[repeating-linear-gradient(135deg,transparent_0_5px,#8881_5px_7px)]"
          style={{ left: `${percentOf(now, range)}%` }}
        >
          <span className="absolute -top-4.5 -translate-x-1/2 font-semibold">{props.nowLabel}</span>
        </div>
      </div>
    </div>
  );
}

function Span({ span, range, now }: { span: TimeSpan; range: TimeRange; now: number }): ReactNode {
  const { timeZone } = useViewerClock();
  const { label, from, to, tone } = span;
  const left = percentOf(from, range);
  const right = percentOf(to ?? range.to, range);
  const end = to === null ? "with no end" : `until ${formatDateTime(to, timeZone)}`;
  const dates = `from ${formatDateTime(from, timeZone)} ${end}`;
  // A short span is drawn wider than it is, and one that is over must not spill past now.
  const place =
    to !== null && toMillis(to) <= now ? { right: `${100 - right}%` } : { left: `${left}%` };

  return (
    <li
      title={`${label}, ${dates}`}
      style={{ ...place, width: `${right - left}%` }}
      className={clsx(
        "absolute inset-y-0 min-w-1.5 truncate rounded-md indent-2 font-medium leading-7",
        "ring-1 ring-current/35 ring-inset",
        toMillis(from) < range.from && "rounded-l-none",
        (to === null || toMillis(to) > range.to) && "rounded-r-none",
        tone === "danger" ? "bg-danger-solid text-white" : TONE_SOFT[tone],
      )}
    >
      <span className="relative z-10 bg-inherit">{label}</span>
      <span className="sr-only">, {dates}</span>
    </li>
  );
}
