import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { groupBy } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";
import { AREAS, type Check, countOf } from "../checks/check.ts";
import type { Report } from "../report.server.ts";

const BADGE_STYLES: Record<Check["status"], { label: string; tone: Tone }> = {
  ok: { label: "OK", tone: "success" },
  warning: { label: "Warning", tone: "warning" },
  fault: { label: "Fault", tone: "danger" },
  skipped: { label: "Skipped", tone: "neutral" },
};

export function ChecksCard({ last, isChecking }: Report): ReactNode {
  useLiveRefresh({ enabled: isChecking, everyMs: 1000 });

  return (
    <Card
      title="Checks"
      flush
      description={last && !isChecking ? <Tally {...last} /> : "Checking…"}
      actions={
        <ActionButton
          intent="check"
          icon={RefreshCw}
          size="sm"
          disabled={isChecking}
          forbidden={useForbidden("configure")}
        >
          Check again
        </ActionButton>
      }
    >
      {last && (
        <ul className="divide-y">
          {[...groupBy(last.checks, ({ area }) => area)].map(([area, checks]) => (
            <li
              key={area}
              className="grid gap-x-6 gap-y-2 px-4 py-3 sm:grid-cols-[11rem_1fr] sm:px-5"
            >
              <h3 className="font-medium">{AREAS[area]}</h3>
              <div className="min-w-0 space-y-2">
                {checks.map((check) => (
                  <CheckLine key={check.detail} {...check} />
                ))}
              </div>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function Tally({ at, checks }: NonNullable<Report["last"]>): ReactNode {
  return (
    <>
      {plural(countOf(checks, "fault"), "fault")} and{" "}
      {plural(countOf(checks, "warning"), "warning")}, found <Time value={at} format="age" />.
    </>
  );
}

function CheckLine({ status, detail, fix }: Check): ReactNode {
  const { label, tone } = BADGE_STYLES[status];

  return (
    <div className="flex items-start gap-3">
      <span className="w-16 shrink-0">
        <Badge tone={tone}>{label}</Badge>
      </span>
      <div className="wrap-anywhere min-w-0">
        <p className="whitespace-pre-line">{withCode(detail)}</p>
        {fix && <p className="text-[13px] text-muted">{withCode(fix)}</p>}
      </div>
    </div>
  );
}
