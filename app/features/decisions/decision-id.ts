// A decision's id is a version 7 UUID. It begins with the time, so ids sort as their times do, and
// an id alone names the partition that holds it.

const LAST_IN_SEQUENCE = 0xfff;

function timePrefix(milliseconds: number): string {
  const digits = milliseconds.toString(16).padStart(12, "0");
  return `${digits.slice(0, 8)}-${digits.slice(8)}`;
}

/** Makes ids that also keep their order within one millisecond. */
export function decisionIds(): (at: Date) => string {
  let time = -1;
  let prefix = "";
  let sequence = 0;

  return (at) => {
    if (at.getTime() === time) {
      sequence = Math.min(sequence + 1, LAST_IN_SEQUENCE);
    } else {
      time = at.getTime();
      prefix = timePrefix(time);
      sequence = 0;
    }
    return `${prefix}-${(0x7000 + sequence).toString(16)}${crypto.randomUUID().slice(18)}`;
  };
}

/** Below every id made at `at` or later, and above every earlier one. */
export const firstIdAt = (at: Date): string =>
  `${timePrefix(Math.max(0, at.getTime()))}-0000-0000-000000000000`;

export const timeOfId = (id: string): Date =>
  new Date(Number.parseInt(id.slice(0, 8) + id.slice(9, 13), 16));

export const isDecisionId = (text: string): boolean =>
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
