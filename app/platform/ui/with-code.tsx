import type { ReactNode } from "react";

/** For sentences that also go to a terminal, and so mark commands with backticks. */
export const withCode = (text: string): ReactNode[] =>
  text.split("`").map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part));
