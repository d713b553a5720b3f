import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import type { FindingFilters } from "#app/features/findings/view.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { EmptyStateProps } from "#app/platform/ui/empty-state.tsx";

/** What an empty list of findings means. Only a complete scan earns "in sync". */
export function whyNoFindings(
  filters: FindingFilters,
  {
    finished,
    hasCatalog,
    hasProduct,
  }: Pick<ScanOverview, "finished" | "hasCatalog" | "hasProduct">,
  {
    open,
    acknowledged,
    unconfirmed,
  }: Pick<FindingSummary, "open" | "acknowledged" | "unconfirmed">,
): EmptyStateProps {
  const unchecked = (title: string, description: string): EmptyStateProps => ({
    kind: "unchecked",
    title,
    description,
  });

  if (!finished && open === 0) {
    return unchecked(
      "Nothing has been checked yet",
      "Findings appear as the first scan reads Stripe.",
    );
  }
  if (filters.account || filters.kind || filters.severity || filters.value) {
    const noun = unconfirmed > 0 && filters.confirmed ? "confirmed finding" : "finding";
    return { kind: "no-match", title: `No ${noun} matches these filters` };
  }
  if (filters.status === "acknowledged" || filters.status === "resolved") {
    return { title: `No ${filters.status} findings` };
  }
  if (filters.incident === "none" && open > 0) {
    return { title: "Every open finding is part of an incident" };
  }
  if (finished?.status !== "complete") {
    return unchecked("No findings in what could be read", "The rest has not been checked.");
  }
  if (!hasCatalog) {
    return unchecked(
      "Plans have not been checked",
      "There is no catalogue yet. Set-up helps you write one.",
    );
  }
  if (filters.confirmed === false) return { title: "No unconfirmed findings" };
  if (unconfirmed > 0) {
    return {
      title: "No confirmed findings",
      description: `${plural(unconfirmed, "unconfirmed finding waits", "unconfirmed findings wait")} for somebody to look.`,
    };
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
