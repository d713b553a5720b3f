import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";

/** Why a count of zero findings would prove nothing; null once the product has been compared. */
export function whyUnchecked({ finished, hasCatalog, hasProduct }: ScanOverview): string | null {
  if (!hasCatalog) return "There is no catalogue yet";
  if (!hasProduct) return "Your app's database is not connected";
  if (!finished) return "No scan has finished yet";
  return finished.status === "complete" ? null : "The last scan could not read everything";
}
