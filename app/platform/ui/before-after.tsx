import { clsx } from "clsx";
import type { ReactNode } from "react";
import { orBlank } from "./blank.tsx";
import { TONE_TEXT, type Tone } from "./tone.ts";

export interface Change {
  label: string;
  before: ReactNode;
  after: ReactNode;
  /** Colours the new value, such as "success" for access given and "danger" for access taken. */
  tone?: Tone;
}

interface BeforeAfterProps {
  rows: readonly Change[];
  beforeLabel?: string;
  afterLabel?: string;
}

export function BeforeAfter(props: BeforeAfterProps): ReactNode {
  const { rows, beforeLabel = "Before", afterLabel = "After" } = props;

  if (rows.length === 0) return <p className="text-muted">Nothing changes.</p>;

  return (
    <div className="overflow-hidden rounded-lg border bg-surface">
      <table className="wrap-anywhere w-full table-fixed text-left **:[time]:whitespace-normal **:[td,th]:px-3 **:[td,th]:py-2">
        <thead className="bg-subtle text-muted text-xs **:font-medium">
          <tr>
            <th scope="col">
              <span className="sr-only">Item</span>
            </th>
            <th scope="col">{beforeLabel}</th>
            <th scope="col">{afterLabel}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ label, before, after, tone }) => (
            <tr key={label} className="border-t align-top">
              <th scope="row" className="font-normal">
                {label}
              </th>
              <td className="text-muted">{orBlank(before)}</td>
              <td
                className={clsx(
                  before === after ? "text-muted" : "font-medium",
                  tone && TONE_TEXT[tone],
                )}
              >
                {orBlank(after)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
