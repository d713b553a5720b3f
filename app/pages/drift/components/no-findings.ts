import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import type { FindingFilters } from "#app/features/findings/view.ts";
import type { EmptyStateProps } from "#app/platform/ui/empty-state.tsx";

/** What an empty list of findings means. Only a complete scan earns "in sync". */
export function whyNoFindings(
  filters: FindingFilters,
  {
    finished,
    hasCatalog,
    hasProduct,
  }: Pick<ScanOverview, "finished" | "hasCatalog" | "hasProduct">,
  acknowledged: number,
): EmptyStateProps {
  const unchecked = (title: string, description: string): EmptyStateProps => ({
    kind: "unchecked",
    title,
    description,
  });

  if (!finished) {
    return unchecked(
      "Nothing has been checked yet",
      "Findings appear as the first scan reads Stripe.",
    );
  }
  if (filters.account || filters.kind || filters.severity) {
    return { kind: "no-match", title: "No finding matches these filters" };
  }
  if (filters.status === "acknowledged" || filters.status === "resolved") {
    return { title: `No ${filters.status} findings` };
  }
  if (finished.status !== "complete") {
    return unchecked("No findings in what could be read", "The rest has not been checked.");
  }
  if (!hasCatalog) {
    return unchecked(
      "Plans have not been checked",
      "There is no catalogue yet. Set-up helps you write one.",
    );
  }
  if (acknowledged > 0) {
    return {
      title: "No open findings",
      description: "Those that remain are acknowledged or snoozed.",
    };
  }

  return hasProduct
    ? { kind: "all-clear", title: "Stripe, our records and the product are in sync" }
    : {
        kind: "all-clear",
        title: "Stripe and our records are in sync",
        description: "The product's database is not connected, so it was not compared.",
      };
}
