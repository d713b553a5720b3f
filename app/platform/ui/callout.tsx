import { clsx } from "clsx";
import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONE_SOFT, type Tone } from "./tone.ts";

const ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  info: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

interface CalloutProps {
  tone?: Tone;
  title?: ReactNode;
  icon?: LucideIcon;
  actions?: ReactNode;
  /** Set when the callout appears in answer to something, so that screen readers announce it. */
  role?: "alert" | "status";
  children?: ReactNode;
}

export function Callout(props: CalloutProps): ReactNode {
  const { tone = "info", title, icon: Icon = ICONS[tone], actions, role, children } = props;

  return (
    <div
      role={role}
      className={clsx(
        "flex flex-wrap items-center gap-x-4 gap-y-3 rounded-lg border border-current/20 px-4 py-3",
        TONE_SOFT[tone],
      )}
    >
      <div className="flex min-w-0 flex-1 basis-64 gap-3">
        <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
        <div className="wrap-anywhere min-w-0 flex-1 space-y-0.5">
          {title && <p className="font-semibold">{title}</p>}
          {children && <div className="text-ink">{children}</div>}
        </div>
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2 text-ink">{actions}</div>}
    </div>
  );
}
