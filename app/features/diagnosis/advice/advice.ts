import type { CaseFile } from "../case-file.ts";
import type { Diagnosis } from "../diagnosis.ts";

/** `reply` goes to the customer. Build it from the catalogue and their own billing alone. */
export type Advice = Pick<Diagnosis, "summary" | "fix" | "action" | "reply">;

export type Adviser = (file: CaseFile) => Advice;
