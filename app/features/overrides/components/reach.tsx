import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Override } from "../override.ts";
import { overridePath } from "../paths.ts";
import type { Reach } from "../reach.ts";

const REACH_STYLES: Record<Reach["reach"], { label: string; tone: Tone }> = {
  applied: { label: "In your app", tone: "success" },
  pending: { label: "Not in your app yet", tone: "info" },
  via_checks: { label: "Through your app's checks", tone: "success" },
  none: { label: "Does not reach your app", tone: "warning" },
};

export function ReachBadge({ reach, reachReason }: Reach): ReactNode {
  const { label, tone } = REACH_STYLES[reach];
  return (
    <Badge tone={tone} title={reachReason}>
      {label}
    </Badge>
  );
}

export type ActiveOverride = Reach & Pick<Override, "id" | "description">;

/** Our record follows an override at once, so only this says whether the customer sees it. */
export function ReachNotice(override: ActiveOverride): ReactNode {
  const { id, description, reach, reachReason } = override;
  const { label, tone } = REACH_STYLES[reach];

  return (
    <Callout
      tone={tone}
      title={
        <>
          <Link to={overridePath(id)} className="underline">
            {description}
          </Link>
          , by an override: {label.toLowerCase()}
        </>
      }
    >
      {reachReason}
    </Callout>
  );
}
