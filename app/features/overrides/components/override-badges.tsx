import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Shown } from "#app/platform/ui/shown.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Outlook } from "../outlook.ts";
import type { ReviewedOverride } from "../review.server.ts";
import { STATUS_LOOKS } from "../status-looks.ts";

export type ShownOverride = Shown<ReviewedOverride>;

export const OUTLOOK_LOOKS: Record<Outlook, { label: string; tone: Tone; meaning: string }> = {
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

export function OverrideBadges({ status, outlook }: ShownOverride): ReactNode {
  const look = STATUS_LOOKS[status];
  const note = outlook && OUTLOOK_LOOKS[outlook];

  return (
    <span className="inline-flex flex-wrap gap-1">
      <Badge tone={look.tone}>{look.label}</Badge>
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
