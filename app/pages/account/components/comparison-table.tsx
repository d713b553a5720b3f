import { clsx } from "clsx";
import type { ReactNode } from "react";
import { TONE_SOFT } from "#app/platform/ui/tone.ts";
import type { Cell, Comparison } from "../comparison.ts";

const MARKS = {
  differs: { word: "Differs", tone: "danger" },
  unexplained: { word: "Unexplained", tone: "info" },
} as const;

export function ComparisonTable({ rows, isStripeStale, appNote }: Comparison): ReactNode {
  const sides = [isStripeStale ? "Stripe, last read" : "Stripe", "Our record", "Your app"];

  return (
    <div className="overflow-clip rounded-lg border text-xs sm:text-[13px]">
      <table
        aria-label="What each side holds"
        className="w-full table-fixed text-left **:[td,th]:px-1.5 **:[td,th]:py-1.5 sm:**:[td,th]:px-2.5"
      >
        <thead className="bg-subtle **:font-medium">
          <tr>
            <th scope="col" className="w-18 sm:w-26">
              <span className="sr-only">Field</span>
            </th>
            {sides.map((side) => (
              <th key={side} scope="col">
                {side}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="align-top">
          {rows.map(({ label, stripe, record, app }, index) => (
            <tr key={label} className="border-t">
              <th scope="row" className="font-normal text-muted">
                {label}
              </th>
              <Value {...stripe} />
              <Value {...record} />
              {!appNote && <Value {...app} />}
              {appNote && index === 0 && (
                <Value text={appNote} mark={app.mark} rowSpan={rows.length} />
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Value({ text, mark, rowSpan }: Cell & { rowSpan?: number }): ReactNode {
  const style = mark && MARKS[mark];
  const plain = (rowSpan || !text) && "text-muted";

  return (
    <td rowSpan={rowSpan} className={clsx(style ? TONE_SOFT[style.tone] : plain)}>
      <span className={clsx(style && "mr-1 font-semibold")}>{text ?? "–"}</span>{" "}
      {style && (
        <span className="inline-block text-[11px] uppercase tracking-wide">{style.word}</span>
      )}
    </td>
  );
}
