import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import { ArrowRight, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { formatCount } from "#app/platform/lib/count.ts";
import { TONE_TEXT, type Tone } from "./tone.ts";

interface StatProps {
  label: string;
  value: ReactNode;
  /** The list behind the count. */
  to?: string;
  detail?: ReactNode;
  /** Colours the value, unless it is zero. */
  tone?: Tone;
  icon?: LucideIcon;
}

const BOX = "group block min-w-0 rounded-xl border bg-surface p-4 shadow-card";

export function Stat({ label, value, to, detail, tone, icon: Icon }: StatProps): ReactNode {
  const content = (
    <>
      <div className="flex gap-1.5 font-medium text-[13px] text-muted">
        {Icon && <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />}
        <span className="flex-1">{label}</span>
        {to && (
          <ArrowRight aria-hidden className="mt-0.5 size-3.5 shrink-0 group-hover:text-accent" />
        )}
      </div>
      <div
        className={clsx(
          "wrap-anywhere mt-1.5 font-semibold text-2xl tabular-nums tracking-tight",
          tone && value !== 0 && TONE_TEXT[tone],
        )}
      >
        {typeof value === "number" ? formatCount(value) : value}
      </div>
      {detail && <div className="mt-0.5 text-[13px] text-muted">{detail}</div>}
    </>
  );

  if (!to) return <div className={BOX}>{content}</div>;

  return (
    <Link to={to} className={clsx(BOX, "hover:border-accent")}>
      {content}
    </Link>
  );
}

export function StatGrid({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-[repeat(auto-fit,minmax(12rem,1fr))] sm:gap-4">
      {children}
    </div>
  );
}
