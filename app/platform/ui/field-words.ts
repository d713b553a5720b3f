import { capitalised } from "#app/platform/lib/text.ts";

/** `period_end` reads "Period end", and `effect.plan` "Effect plan". */
export const fieldInWords = (field: string): string =>
  capitalised(field.replace(/[_.]|(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase());
