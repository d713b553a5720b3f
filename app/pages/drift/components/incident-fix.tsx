import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { type Incident, worstEffectOf } from "#app/features/incidents/incident.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { type ButtonStyle, LinkButton } from "#app/platform/ui/button.tsx";

interface Props extends Pick<ButtonStyle, "variant"> {
  incident: Incident;
}

/** The one button that fixes every account of an open incident. */
export function IncidentFix({ incident, variant }: Props): ReactNode {
  const { id, status, remaining } = incident;
  if (status === "resolved") return null;

  return worstEffectOf(incident) === "unmapped" ? (
    <LinkButton to="/plans" variant={variant}>
      See plans
    </LinkButton>
  ) : (
    <BulkDialog
      action="repair"
      target={{ incident: id }}
      label={remaining === 1 ? "Repair the last one" : `Repair all ${formatCount(remaining)}`}
      reason={`Incident ${id}`}
      variant={variant}
    />
  );
}
