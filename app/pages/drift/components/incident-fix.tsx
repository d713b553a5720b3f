import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { useUnavailable } from "#app/features/bulk/components/use-unavailable.ts";
import type { Unavailable } from "#app/features/bulk/run.ts";
import { useIncidentWords } from "#app/features/incidents/components/use-incident-words.ts";
import { type Incident, isSetAside, worstEffectOf } from "#app/features/incidents/incident.ts";
import { MapPriceDialog } from "#app/pages/plans/components/map-price-dialog.tsx";
import { formatCount } from "#app/platform/lib/count.ts";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";

interface Props extends Pick<ButtonStyle, "variant"> {
  incident: Incident;
}

const SEND_LABEL = "Send the missed events";

const canSend = (incident: Incident, unavailable: Unavailable): boolean =>
  !unavailable.send && incident.tally.withEvent > 0 && worstEffectOf(incident) !== "unmapped";

/** With no way to reach the product it is still a repair, whose button says what to set up. */
function fixFor(
  incident: Incident,
  unavailable: Unavailable,
): "map" | "reopen" | "send" | "repair" {
  if (worstEffectOf(incident) === "unmapped") return "map";
  if (unavailable.repair) return canSend(incident, unavailable) ? "send" : "repair";
  return isSetAside(incident) ? "reopen" : "repair";
}

/** The one button that fixes every account of an open incident. */
export function IncidentFix({ incident, variant }: Props): ReactNode {
  const { id, status, remaining, tally } = incident;
  const { headline } = useIncidentWords(incident);
  const action = fixFor(incident, useUnavailable());
  if (status === "resolved") return null;
  if (action === "map") return <MapPriceDialog price={tally.price} />;

  const all = remaining === 1 ? "the last one" : `all ${formatCount(remaining)}`;
  const label = { repair: `Repair ${all}`, reopen: "Reopen to repair", send: SEND_LABEL }[action];
  return (
    <BulkDialog
      {...{ action, label, variant }}
      target={{ incident: id }}
      reason={`Incident: ${headline}`}
    />
  );
}

/** All else that can be done to the whole of an open incident. */
export function OtherIncidentActions({ incident }: Props): ReactNode {
  const { id, remaining, setAside, tally } = incident;
  const unavailable = useUnavailable();
  const fix = fixFor(incident, unavailable);
  const button = { target: { incident: id }, size: "sm" } as const;
  // A grant reaches every account of the incident, so it is offered only if all of them pay.
  const areAllPayers = tally.effects.every(({ effect }) => ["locked", "unmapped"].includes(effect));

  return (
    <>
      {setAside < remaining && (
        <>
          <BulkDialog action="acknowledge" {...button} variant="ghost" />
          <BulkDialog action="snooze" {...button} variant="ghost" />
        </>
      )}
      {setAside > 0 && fix !== "reopen" && (
        <BulkDialog action="reopen" {...button} variant="ghost" />
      )}
      {areAllPayers && <BulkDialog action="grant" {...button} />}
      {fix !== "send" && canSend(incident, unavailable) && (
        <BulkDialog action="send" {...button} label={SEND_LABEL} />
      )}
    </>
  );
}
