import { z } from "zod";
import { pageQuery } from "#app/platform/lib/page.ts";
import { overrideFilters } from "./input.ts";

export const sortedPageQuery = pageQuery.extend({
  sort: z.enum(["createdAt", "expiresAt"]).optional(),
});

export function defaultSortOf(status: string): {
  sort: "createdAt" | "expiresAt";
  order: "asc" | "desc";
} {
  return status === "expiring"
    ? { sort: "expiresAt", order: "asc" }
    : { sort: "createdAt", order: "desc" };
}

/** The Overrides page's URL, which its export shares. */
export const overridesPageQuery = sortedPageQuery
  .extend({
    ...overrideFilters.shape,
    order: z.enum(["asc", "desc"]).optional(),
    // Its rows are tall, and each is resolved afresh for its warnings.
    limit: pageQuery.shape.limit.unwrap().default(25),
  })
  .transform(({ status = "current", sort, order, ...rest }) => ({
    ...rest,
    status,
    sort: sort ?? defaultSortOf(status).sort,
    order: order ?? defaultSortOf(status).order,
  }));
