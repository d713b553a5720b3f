import { findingFilters } from "#app/features/findings/view.ts";

/** The API lists everything, newest first. People want what is open, the worst first. */
export const driftPageFilters = findingFilters
  .omit({ sort: true })
  .transform(({ status = "open" as const, ...filters }) => ({
    ...filters,
    status,
    sort: status === "resolved" ? ("firstSeenAt" as const) : ("harm" as const),
  }));
