import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Tone } from "#app/platform/ui/tone.ts";

/** One line of an account's timeline. */
export interface TimelineEntry {
  id: string;
  kind: "stripe" | "access" | "clock" | "staff" | "note";
  at: IsoTime;
  title: string;
  detail: string;
  tone: Tone;
  href?: string;
  /** When the plan is due to end, if this changed it. */
  until?: IsoTime | null;
}
