import type { ReactNode } from "react";
import { Card } from "#app/platform/ui/card.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { TimeBar } from "#app/platform/ui/time-bar.tsx";
import type { Overview } from "../overview.server.ts";
import type { Lane } from "../spans.ts";
import type { AccountContext } from "./use-live.ts";

const LOCKOUTS_LISTED = 3;

type AccessBarCardProps = Pick<Overview, "lanes" | "lockouts" | "moment" | "clockTime" | "isPast"> &
  Pick<AccountContext, "isLockedOut">;

const withoutGreen = ({ label, spans }: Lane): Lane => ({
  label,
  spans: spans.map((span) => (span.tone === "success" ? { ...span, tone: "neutral" } : span)),
});

export function AccessBarCard(props: AccessBarCardProps): ReactNode {
  const { lanes, lockouts, moment, clockTime, isPast, isLockedOut } = props;
  const nowLabel = isPast ? "Then" : "Now";
  if (lanes.length + lockouts.spans.length === 0) return null;

  return (
    <Card title="Access over time">
      <TimeBar
        lanes={[lockouts, ...(isLockedOut ? lanes.map(withoutGreen) : lanes)]}
        now={clockTime ?? moment}
        nowLabel={clockTime ? "Test clock" : nowLabel}
      />
      {/* A night's lock-out is a sliver on a bar of months, too thin for its label. */}
      <ul aria-label="Lock-outs" className="mt-3 space-y-0.5 text-[13px] text-muted empty:hidden">
        {lockouts.spans
          .slice(-LOCKOUTS_LISTED)
          .toReversed()
          .map(({ label, from, to }) => (
            <li key={`${label} ${from}`}>
              <span className="font-medium text-danger">Locked out</span>{" "}
              {to === moment ? "since" : "from"} <Time value={from} format="datetime" />
              {to !== moment && (
                <>
                  {" to "}
                  <Time value={to} format="datetime" />
                </>
              )}
              {" · "}
              {label}
            </li>
          ))}
      </ul>
    </Card>
  );
}
