import { clsx } from "clsx";
import { CircleCheck, CircleDashed, Inbox, type LucideIcon, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { TONE_SOFT } from "./tone.ts";

// An empty list can be good news, no news or a warning, and the reader has to know which.
const KINDS = {
  none: { icon: Inbox, tone: "neutral" },
  "no-match": { icon: SearchX, tone: "neutral" },
  unchecked: { icon: CircleDashed, tone: "warning" },
  "all-clear": { icon: CircleCheck, tone: "success" },
} as const;

export interface EmptyStateProps {
  kind?: keyof typeof KINDS;
  title: string;
  description?: ReactNode;
  action?: ReactNode;
  icon?: LucideIcon;
}

export function EmptyState(props: EmptyStateProps): ReactNode {
  const { kind = "none", title, description, action, icon: Icon = KINDS[kind].icon } = props;

  return (
    <div className="mx-auto flex max-w-md flex-col items-center px-4 py-10 text-center">
      <span className={clsx("mb-3 rounded-full p-2.5", TONE_SOFT[KINDS[kind].tone])}>
        <Icon aria-hidden className="size-5" />
      </span>
      <p className="wrap-anywhere font-semibold">{title}</p>
      {description && <div className="mt-1 text-muted">{description}</div>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}
