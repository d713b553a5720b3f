import type { DiagnosedCause, Diagnosis } from "./diagnosis.ts";

/** How every reply begins. */
export const OPENING = "Hello,\n\nThank you for getting in touch.";

const OUR_FAULT = "The fault was on our side, and it is mended now. We are sorry about that.";

/** The news for the customer, by each cause that support can fix from the diagnosis itself. */
const NEWS: Partial<Record<DiagnosedCause, string>> = {
  product_out_of_date: OUR_FAULT,
  event_failed: OUR_FAULT,
  event_missed: OUR_FAULT,
  paid_under_other_customer: "This is sorted out now, and we are sorry for the trouble.",
};

export const isFixable = (cause: DiagnosedCause): boolean => cause in NEWS;

/** Adds the news that an earlier cause is gone, once access has been seen to work. */
export function afterFixing(earlier: DiagnosedCause, diagnosis: Diagnosis): Diagnosis {
  const { cause, unlocked, tone, fix, reply } = diagnosis;
  const news = NEWS[earlier];
  if (!news || !unlocked || isFixable(cause)) return diagnosis;

  return {
    ...diagnosis,
    fix: `That mended it. ${tone === "success" ? "Send them the reply." : fix}`,
    reply: `${OPENING} ${news}\n\n${reply.slice(OPENING.length).trimStart()}`,
  };
}
