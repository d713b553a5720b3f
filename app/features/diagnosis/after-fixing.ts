import type { DiagnosedCause, Diagnosis } from "./diagnosis.ts";

/** Faults of ours that support can fix from the diagnosis itself. */
const FIXABLE: DiagnosedCause[] = [
  "product_out_of_date",
  "event_failed",
  "event_missed",
  "paid_under_other_customer",
];

export const isFixable = ({ cause }: Diagnosis): boolean => FIXABLE.includes(cause);

/** After a fix the customer is owed the news and an apology, not the questions for a fresh case. */
export function afterFixing(diagnosis: Diagnosis): Diagnosis {
  const { cause, action, unchecked } = diagnosis;
  if (cause !== "has_access" || action || unchecked.length > 0) return diagnosis;

  return {
    ...diagnosis,
    fix: "That mended it. Send them the reply.",
    reply: `The fault was on our side, and it is mended now. We are sorry about that. ${diagnosis.reply}`,
  };
}
