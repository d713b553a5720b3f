import { availableParallelism, cpus, totalmem } from "node:os";
import type { Figure } from "./benchmark.ts";

export const count = (value: number): string => Math.round(value).toLocaleString("en-US");

export const milliseconds = (value: number): string => `${value.toFixed(1)} ms`;

export const ratio = (value: number): string => `${value.toFixed(2)}x`;

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const cores = `${availableParallelism()} cores of ${cpus()[0]?.model}`;
  return `${cores}, ${memory}, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
}

/** Aligned for a terminal, and Markdown for docs/performance.md. */
export function figuresTable(figures: Figure[]): string {
  const heading = ["What", "Measured", "Target", "Result"];
  const rows = figures.map(({ what, measured, target }) => [
    what,
    measured,
    ...(target ? [target.text, target.isMet ? "met" : "missed"] : ["", ""]),
  ]);
  const widths = heading.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );

  return [heading, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}
