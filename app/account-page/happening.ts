import type { Tone } from "#app/ui/tone.ts";
import type { IsoTime } from "#app/values/instants.ts";

/** One line of an account's timeline. */
export interface Happening {
  id: string;
  kind: "stripe" | "access" | "clock" | "staff" | "note";
  at: IsoTime;
  title: string;
  detail: string;
  tone: Tone;
  href?: string;
  /** When the access that it gave is due to end. */
  until?: IsoTime | null;
}
