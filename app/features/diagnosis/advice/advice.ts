import type { Case } from "../case.ts";
import type { Diagnosis } from "../diagnosis.ts";
import type { Sentence } from "../words.ts";

/** `happened` and `next` go to the customer. Build them from the sentences in `reply/`. */
export interface Advice
  extends Pick<Diagnosis, "summary" | "fix" | "action">,
    Partial<Pick<Diagnosis, "title" | "tone">> {
  happened: Sentence[];
  next: Sentence[];
  /** The reply leaves out bills and dates, since paying would not help or may be done already. */
  isTerse?: true;
}

export type Adviser = (c: Case) => Advice;

export const GRANT: Advice["action"] = { type: "grant" };
