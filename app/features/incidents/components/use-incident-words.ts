import { formatDateTime } from "#app/platform/ui/time-format.ts";
import { useViewerClock } from "#app/platform/ui/viewer-clock.tsx";
import type { Incident } from "../incident.ts";
import { causeOf, evidenceOf, headlineOf } from "../words.ts";

/** With its times in the viewer's zone. */
export function useIncidentWords(incident: Incident): {
  headline: string;
  cause: string;
  evidence: string[];
} {
  const { timeZone } = useViewerClock();
  const formatTime = (time: string): string => formatDateTime(time, timeZone);

  return {
    headline: headlineOf(incident),
    cause: causeOf(incident, formatTime),
    evidence: evidenceOf(incident, formatTime),
  };
}
