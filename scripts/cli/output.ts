import { Option } from "commander";

export interface ReportOptions {
  json?: boolean;
}

export const jsonOption = (): Option => new Option("--json", "report as JSON");

/** Control characters are blanked, so that a customer's text cannot steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

export function report({ json }: ReportOptions, data: unknown, inWords: string): void {
  console.log(json ? JSON.stringify(data, null, 2) : printable(inWords));
}

export function reportTable<Row>(
  { json }: ReportOptions,
  rows: Row[],
  columns: (keyof Row & string)[],
): void {
  if (json) console.log(JSON.stringify(rows, null, 2));
  else console.table(rows, columns);
}
