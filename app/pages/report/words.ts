import { andList, capitalised, plural } from "#app/platform/lib/text.ts";
import { confirmedOf, coverageOf, LOCKED_OUT, type Report, RIDING_FREE } from "./report.ts";

export interface Headline {
  text: string;
  tone: "success" | "warning" | "danger";
}

/** The one sentence to read. It is good news only after a whole comparison that found nothing. */
export function headline(report: Report): Headline {
  const { scan, summary } = report;
  const locked = confirmedOf(report, LOCKED_OUT).length;
  const riding = confirmedOf(report, RIDING_FREE).length;
  const warning = (text: string): Headline => ({ text, tone: "warning" });

  if (locked + riding > 0) {
    const faults = [
      locked > 0 && `${plural(locked, "paying customer is", "paying customers are")} locked out`,
      riding > 0 && `${plural(riding, "account has", "accounts have")} access without paying`,
    ].flatMap((one) => one || []);
    const floor = scan.status === "complete" ? "" : "at least ";
    return { text: `${capitalised(floor + andList(faults))}.`, tone: "danger" };
  }

  if (scan.status !== "complete") {
    return warning(
      coverageOf(report) === "part"
        ? "Only part of your app could be compared with Stripe."
        : "We could not tell who is locked out.",
    );
  }
  if (coverageOf(report) === "none") return warning("We found no paying account to compare.");
  if (summary.open > 0) {
    return warning(`${plural(summary.open, "thing needs", "things need")} your attention.`);
  }
  if (summary.unconfirmed > 0) {
    const open = plural(summary.unconfirmed, "difference needs", "differences need");
    return warning(`Nothing is confirmed wrong, but ${open} your answer.`);
  }
  if (report.isUnproven) {
    return warning("We found nothing wrong, but cannot be sure that we read your app correctly.");
  }
  return { text: "Nobody is locked out, and nobody rides free.", tone: "success" };
}

/** Stored sentences say "the product", which a newcomer would take for one of Stripe's. */
export const inPlainWords = (text: string): string =>
  text
    .replace(/\b([Tt]he) product query\b/g, "$1 query")
    .replace(/\bThe product\b/g, "Your app")
    .replace(/\bthe product\b/g, "your app");
