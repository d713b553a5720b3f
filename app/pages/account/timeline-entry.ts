import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Sentence } from "./headline.ts";

/** One line of an account's timeline. */
export interface TimelineEntry {
  id: string;
  kind: "stripe" | "access" | "clock" | "staff" | "note";
  at: IsoTime;
  title: string;
  detail: string;
  /** What changed in a subscription. Shown ahead of `detail`. */
  changes?: Sentence[];
  tone: Tone;
  href?: string;
  /** When the plan is due to end, if this changed it. */
  until?: IsoTime | null;
}
