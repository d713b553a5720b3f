import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Time } from "./time.tsx";
import type { Instant } from "./time-format.ts";
import { TONE_SOFT, type Tone } from "./tone.ts";

export interface TimelineItem {
  id: string;
  at: Instant;
  title: ReactNode;
  detail?: ReactNode;
  href?: string | null;
  tone?: Tone;
  icon?: LucideIcon;
}

export function Timeline({ items }: { items: readonly TimelineItem[] }): ReactNode {
  return (
    <ol>
      {items.map(({ id, at, title, detail, href, tone = "neutral", icon: Icon }) => (
        <li key={id} className="group relative flex gap-3 pb-5 last:pb-0">
          <span
            aria-hidden
            className="absolute top-7 bottom-1 left-3 w-px bg-line group-last:hidden"
          />
          <span
            aria-hidden
            className={clsx(
              "grid size-6 shrink-0 place-items-center rounded-full",
              TONE_SOFT[tone],
            )}
          >
            {Icon ? (
              <Icon className="size-3.5" />
            ) : (
              <span className="size-1.5 rounded-full bg-current" />
            )}
          </span>
          <div className="wrap-anywhere min-w-0 flex-1 pt-0.5">
            <div className="flex flex-wrap items-baseline justify-between gap-x-4">
              <div className="font-medium">
                {href ? (
                  <Link to={href} className="hover:text-accent hover:underline">
                    {title}
                  </Link>
                ) : (
                  title
                )}
              </div>
              <div className="text-muted text-xs">
                <Time value={at} />
              </div>
            </div>
            {detail && <div className="mt-0.5 text-[13px] text-muted">{detail}</div>}
          </div>
        </li>
      ))}
    </ol>
  );
}
