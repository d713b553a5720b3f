import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Effect } from "../effect.ts";
import { type Incident, isSetAside, worstEffectOf } from "../incident.ts";

const TONES: Record<Effect, Tone> = {
  locked: "danger",
  unmapped: "warning",
  leak: "warning",
  stale: "info",
};

export function IncidentBadge({ incident }: { incident: Incident }): ReactNode {
  if (incident.status === "resolved") return <Badge tone="success">Resolved</Badge>;

  return isSetAside(incident) ? (
    <Badge>Acknowledged</Badge>
  ) : (
    <Badge tone={TONES[worstEffectOf(incident)]}>Open incident</Badge>
  );
}
