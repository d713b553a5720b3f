import { z } from "zod";
import { findingFilters } from "#app/features/findings/view.ts";

/** The API lists everything, newest first. People want what is open, the worst first. */
export const driftPageFilters = findingFilters.transform(
  ({ status = "open" as const, sort, ...filters }) => ({
    ...filters,
    status,
    sort: sort ?? (status === "resolved" ? ("firstSeenAt" as const) : ("harm" as const)),
  }),
);

export const moneyQuery = z.object({
  days: z.coerce.number().int().min(2).max(365).default(30),
  currency: z.string().max(10).toLowerCase().optional(),
});
