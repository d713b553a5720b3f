import { clsx } from "clsx";
import type { ReactNode } from "react";
import { formatCount } from "#app/platform/lib/count.ts";
import { formatClock, formatDateTime, formatDay } from "./time-format.ts";
import { TONE_SOLID, type Tone } from "./tone.ts";
import { useHydrated } from "./use-hydrated.ts";
import { useViewerClock } from "./viewer-clock.tsx";

interface Series {
  /** The property of each point that holds this series' number. */
  key: string;
  label: string;
  tone: Tone;
}

type Point = Readonly<Record<string, unknown>>;

export interface ChartProps {
  /** What the chart shows, as the caption of its text alternative. */
  label: string;
  data: readonly object[];
  series: readonly Series[];
  /** The property of each point that places it along the chart. */
  x: string;
  /** "day" reads x as a UTC day, and "hour" as a time in the viewer's zone. */
  xFormat?: "day" | "hour";
  /** Shown when there is no point. */
  empty?: string;
}

export function useXLabel({ xFormat = "day" }: ChartProps): (x: unknown, long?: boolean) => string {
  const { timeZone } = useViewerClock();

  return (x, long) => {
    const at = typeof x === "number" ? x : String(x);

    if (Number.isNaN(new Date(at).getTime())) return String(x);
    if (xFormat === "day") return formatDay(at, "UTC");

    return long ? formatDateTime(at, timeZone) : formatClock(at, timeZone);
  };
}

function formatCell(value: unknown): string {
  return typeof value === "number" ? formatCount(value) : "—";
}

/** The series' names and colours, with their values when given a point. */
export function Legend({ series, point }: { series: readonly Series[]; point?: Point }): ReactNode {
  return series.map(({ key, label, tone }) => (
    <div key={key} className="flex items-center gap-1.5 text-muted text-xs">
      <span className={clsx("size-2 rounded-xs", TONE_SOLID[tone])} />
      {label}
      {point && (
        <span className="ml-auto pl-4 font-medium text-ink tabular-nums">
          {formatCell(point[key])}
        </span>
      )}
    </div>
  ));
}

/** A drawing with its legend, and the same numbers as a table for screen readers. */
export function ChartFrame(props: ChartProps & { children: ReactNode }): ReactNode {
  const { label, series, x, empty = "No data yet.", children } = props;
  const points = props.data as readonly Point[];
  const xLabel = useXLabel(props);

  // The drawing measures its box, which only a browser can do.
  const hydrated = useHydrated();

  if (points.length === 0)
    return <p className="grid h-55 place-items-center text-muted">{empty}</p>;

  return (
    <div className="relative min-w-0">
      <div aria-hidden>
        <div className="mb-3 flex flex-wrap gap-x-4 gap-y-1">
          <Legend series={series} />
        </div>
        <div className="h-48">{hydrated && children}</div>
      </div>
      <div className="sr-only">
        <table>
          <caption>{label}</caption>
          <thead>
            <tr>
              <td />
              {series.map(({ key, label }) => (
                <th key={key} scope="col">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.map((point) => (
              <tr key={String(point[x])}>
                <th scope="row">{xLabel(point[x], true)}</th>
                {series.map(({ key }) => (
                  <td key={key}>{formatCell(point[key])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
