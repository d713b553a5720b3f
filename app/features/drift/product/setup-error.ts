export interface SetupError {
  /** An error stops the comparison or the repair; a warning makes it less useful. */
  severity: "error" | "warning";
  problem: string;
  fix: string;
}

export const error = (problem: string, fix: string): SetupError => ({
  severity: "error",
  problem,
  fix,
});

export const warning = (problem: string, fix: string): SetupError => ({
  ...error(problem, fix),
  severity: "warning",
});
