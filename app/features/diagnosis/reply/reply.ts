import type { Advice } from "../advice/advice.ts";
import { OPENING } from "../after-fixing.ts";
import type { Case } from "../case.ts";
import { paragraph } from "../words.ts";
import { grace, paidDays, starts, unlocks } from "./access.ts";
import { openBills } from "./payments.ts";

/**
 * A greeting, what happened, and what happens next. What is owed and the dates that matter come
 * between them whatever the cause, so that no advice can leave them out.
 */
export function writeReply(c: Case, { happened, next, isTerse }: Advice): string {
  const dates = paragraph(unlocks(c), grace(c), paidDays(c), starts(c));
  const paragraphs = [
    paragraph(OPENING, ...happened),
    ...(isTerse ? [] : [...openBills(c), dates]),
    paragraph(
      ...next,
      c.isFeatureGuessed && "If you meant something else, please tell us which page it is.",
    ),
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}
