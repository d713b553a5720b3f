import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Effect } from "../effect.ts";
import { type Incident, worstEffectOf } from "../incident.ts";

const TONES: Record<Effect, Tone> = {
  locked: "danger",
  unmapped: "warning",
  leak: "warning",
  stale: "info",
};

const toneOf = (incident: Incident): Tone =>
  incident.status === "resolved" ? "success" : TONES[worstEffectOf(incident)];

export function IncidentBadge({ incident }: { incident: Incident }): ReactNode {
  return (
    <Badge tone={toneOf(incident)}>
      {incident.status === "open" ? "Open incident" : "Resolved"}
    </Badge>
  );
}
