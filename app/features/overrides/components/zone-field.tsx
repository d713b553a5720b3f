import type { ReactNode } from "react";
import { useViewerClock } from "#app/platform/ui/viewer-clock.tsx";

/** So that the answer, which the server words, gives times as the viewer's clock shows them. */
export function ZoneField(): ReactNode {
  return <input type="hidden" name="zone" value={useViewerClock().timeZone} />;
}
