import { z } from "zod";
import { describeAgreement } from "#app/core/product-db/agreement.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";

/** In the order in which a scan goes through them. */
export const SCAN_PHASES = {
  waiting: "Waiting to start",
  product_accounts: "Reading the product's accounts",
  subscriptions: "Listing subscriptions",
  customers: "Listing customers",
  test_clocks: "Listing test clocks",
  schedules: "Listing subscription schedules",
  checkouts: "Listing Checkout sessions",
  invoices: "Listing invoices",
  open_invoices: "Listing open invoices",
  charges: "Listing charges",
  refunds: "Listing refunds",
  disputes: "Listing disputes",
  records: "Comparing Stripe with our records",
  product: "Comparing with the product",
  unlinked: "Looking for customers with no account",
  findings: "Bringing findings up to date",
  finished: "Finished",
} as const;

export type ScanPhase = keyof typeof SCAN_PHASES;

export const PHASE_ORDER = Object.keys(SCAN_PHASES) as [ScanPhase, ...ScanPhase[]];

export const scanView = z.object({
  id: z.string(),
  kind: z.enum(["import", "scan"]),
  status: z.enum(["running", "complete", "incomplete"]),
  trigger: z.enum(["first_start", "upgrade", "retry", "schedule", "request"]),
  requestedBy: z.string(),
  phase: z.enum(PHASE_ORDER),
  problems: z.array(z.string()).describe("What could not be read, and why"),
  subscriptions: z.int().describe("Subscriptions listed so far"),
  customers: z.int().describe("Customers compared so far"),
  customersExpected: z.int(),
  mended: z.int().describe("Records found behind Stripe, and brought up to date"),
  productRows: z.int(),
  agreement: z
    .object({ agreeing: z.int(), compared: z.int() })
    .nullable()
    .describe(
      "Of the accounts with something in Stripe or paid access, how many have the access that Stripe earns. Null if access was not compared.",
    ),
  mappingInDoubt: z.boolean().describe("Findings were held back, as the mapping may be wrong"),
  requestedAt: z.iso.datetime(),
  startedAt: z.iso.datetime().nullable(),
  finishedAt: z.iso.datetime().nullable(),
});

export type ScanView = z.output<typeof scanView>;
export type ScanStatus = ScanView["status"];
export type ScanTrigger = ScanView["trigger"];

/** What the scan is doing, or what it read. */
export function describeProgress(scan: ScanView): string {
  const doing = SCAN_PHASES[scan.phase];

  switch (scan.phase) {
    case "subscriptions":
      return `${doing}: ${formatCount(scan.subscriptions)} so far`;
    case "records":
      return `${doing}: ${formatCount(scan.customers)} of ${plural(Math.max(scan.customers, scan.customersExpected), "customer")}`;
    case "product":
      return `${doing}: ${plural(scan.productRows, "row")} so far`;
    case "finished":
      return describeCoverage(scan);
    default:
      return doing;
  }
}

/** Null if no account's access was compared. */
export const agreementInWords = ({ agreement }: ScanView): string | null =>
  agreement?.compared ? `Your app ${describeAgreement(agreement)}.` : null;

function describeCoverage({ subscriptions, customers, productRows }: ScanView): string {
  const parts = [plural(subscriptions, "subscription"), plural(customers, "customer")];
  if (productRows > 0) parts.push(plural(productRows, "product row"));
  return parts.join(", ");
}
