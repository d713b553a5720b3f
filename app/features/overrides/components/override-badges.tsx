import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Outlook } from "../outlook.ts";
import type { ReviewedOverride } from "../review.server.ts";
import { isOpen } from "../status.ts";
import { STATUS_STYLES } from "../status-styles.ts";
import { ReachBadge } from "./reach.tsx";

export type ShownOverride = Serialized<ReviewedOverride>;

export const OUTLOOK_STYLES: Record<Outlook, { label: string; tone: Tone; meaning: string }> = {
  locks_out_payer: {
    label: "Expiry locks out a payer",
    tone: "danger",
    meaning:
      "This account has a subscription, but will not have its plan when the override ends. Mend the cause or extend the override.",
  },
  needless: {
    label: "No longer needed",
    tone: "info",
    meaning: "The account's paid plan gives all of this, so revoking it takes nothing away.",
  },
};

export function OverrideBadges(override: ShownOverride): ReactNode {
  const { status, outlook } = override;
  const style = STATUS_STYLES[status];
  const note = outlook && OUTLOOK_STYLES[outlook];

  return (
    <span className="inline-flex flex-wrap gap-1">
      <Badge tone={style.tone}>{style.label}</Badge>
      {isOpen(status) && <ReachBadge {...override} />}
      {note && (
        <Badge
          tone={note.tone}
          title={note.meaning}
          icon={note.tone === "danger" ? TriangleAlert : undefined}
        >
          {note.label}
        </Badge>
      )}
    </span>
  );
}
