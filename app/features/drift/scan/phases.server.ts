import { and, countDistinct, eq, gt, sql } from "drizzle-orm";
import { nextReadSequence } from "#app/core/accounts/customer-reads.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { Listing } from "#app/core/stripe/list-page.server.ts";
import {
  listCustomers,
  listSchedules,
  listSubscriptions,
  listTestClocks,
} from "#app/core/stripe/listings.server.ts";
import {
  listCharges,
  listCheckouts,
  listDisputes,
  listInvoices,
  listOpenInvoices,
  listRefunds,
} from "#app/core/stripe/payment-listings.server.ts";
import { reviewPending } from "#app/features/findings/pending-reviews.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { scans, sightings } from "#db/schema/scans.ts";
import {
  compareWithProduct,
  linkProductAccounts,
  type ProductPass,
} from "../product/scan.server.ts";
import type { MappingVerdict } from "../product/verdict.server.ts";
import { reviewCustomers } from "../stripe/review.server.ts";
import { compareCustomers } from "./compare.server.ts";
import { lastImportedRead } from "./history.server.ts";
import { listNextPage } from "./lists.server.ts";
import { SCAN_PHASES, type ScanPhase } from "./scan.ts";
import { failureOf, movedOn, movedTo, type Progress, type Scan, withProblems } from "./step.ts";

const UNLINKED_BATCH = 250;

/** These do not list Stripe, so the failure of one leaves no gap in our records. */
const INDEPENDENT_PHASES: ScanPhase[] = ["product_accounts", "product", "unlinked", "findings"];

type Step = (inspector: Inspector, scan: Scan) => Promise<Progress>;

const STEPS: Record<ScanPhase, Step> = {
  waiting: begin,
  product_accounts: async (inspector, scan) =>
    afterProduct(scan, await linkProductAccounts(inspector)),
  subscriptions: listing(listSubscriptions),
  customers: listing(listCustomers),
  test_clocks: listing(listTestClocks),
  schedules: listing(listSchedules),
  checkouts: listing(listCheckouts),
  invoices: listing(listInvoices),
  open_invoices: listing(listOpenInvoices),
  charges: listing(listCharges),
  refunds: listing(listRefunds),
  disputes: listing(listDisputes),
  records: compareRecords,
  product: compareProduct,
  unlinked: reviewUnlinked,
  findings: async (inspector, scan) => {
    await reviewPending(inspector);
    return movedOn(scan);
  },
  finished: finish,
};

/** Does one bounded piece of a scan. A piece that fails leaves a problem, and the scan goes on. */
export async function takeStep(inspector: Inspector, scan: Scan): Promise<Progress> {
  const { phase } = scan;
  try {
    return await STEPS[phase](inspector, scan);
  } catch (error) {
    if (phase === "waiting" || phase === "finished") throw error;
    if (!isStripeFailure(error)) inspector.log.error({ err: error, phase }, "A scan step failed");

    const noted = withProblems(scan, [failureOf(SCAN_PHASES[phase], error)]);
    if (INDEPENDENT_PHASES.includes(phase)) return { ...noted, ...movedOn(scan) };

    // Once one list fails, the others are not waited for. What was listed is still compared.
    const { [phase]: _cutShort, ...marks } = scan.marks ?? {};
    return {
      ...noted,
      hasGaps: true,
      marks,
      ...movedTo(phase === "records" ? "product" : "records"),
    };
  }
}

async function begin(inspector: Inspector, scan: Scan): Promise<Progress> {
  // A scan that an upgrade cut short starts over.
  await inspector.db.delete(sightings).where(eq(sightings.scanId, scan.id));
  return {
    ...movedOn(scan),
    kind: (await lastImportedRead(inspector)) ? "scan" : "import",
    marks: {},
    startedAt: inspector.now(),
    readSequence: await nextReadSequence(inspector),
  };
}

function listing(list: Listing): Step {
  return (inspector, scan) => listNextPage(inspector, scan, list);
}

async function compareRecords(inspector: Inspector, scan: Scan): Promise<Progress> {
  if (scan.cursor !== null) return compareCustomers(inspector, scan);

  const { db } = inspector;
  // A plan made while the table was empty would read all of it for every batch.
  await db.execute(sql`analyze ${sightings} (scan_id, customer_id)`);
  const [listed] = await db
    .select({ count: countDistinct(sightings.customerId) })
    .from(sightings)
    .where(eq(sightings.scanId, scan.id));
  return {
    cursor: "",
    customersExpected: Math.max(listed?.count ?? 0, await db.$count(customers)),
  };
}

async function compareProduct(inspector: Inspector, scan: Scan): Promise<Progress> {
  // Records that Stripe did not vouch for would raise and resolve findings on a guess.
  if (!scan.hasListedSubscriptions) return movedOn(scan);

  const isMapped = Boolean((await catalogInForce(inspector)).product);
  let verdict: MappingVerdict | undefined;
  const result = await compareWithProduct(inspector, {
    async onProgress(productRows) {
      await inspector.db.update(scans).set({ productRows }).where(eq(scans.id, scan.id));
    },
    onVerdict(given) {
      verdict = given;
    },
  });
  return {
    ...afterProduct(scan, result, verdict?.problems),
    productRows: result.rows,
    agreement: verdict?.agreement ?? null,
    mappingInDoubt: Boolean(verdict?.doubtsRows || verdict?.doubtsLinks),
    hasLinkedProduct: isMapped && (result.complete || result.rows > 0) && !verdict?.doubtsLinks,
  };
}

/** Unlinked customers are held back until the product has had its first chance to link them. */
async function reviewUnlinked(inspector: Inspector, scan: Scan): Promise<Progress> {
  const { db } = inspector;
  const isFirstChance =
    scan.hasLinkedProduct &&
    (await catalogInForce(inspector)).product &&
    (await db.$count(scans, eq(scans.hasLinkedProduct, true))) === 1;
  if (!isFirstChance) return movedOn(scan);

  const batch = await db
    .select({ id: links.customerId })
    .from(links)
    .where(and(eq(links.source, "none"), gt(links.customerId, scan.cursor ?? "")))
    .orderBy(links.customerId)
    .limit(UNLINKED_BATCH);

  const ids = batch.map(({ id }) => id);
  await reviewCustomers(inspector, ids);
  return ids.length === UNLINKED_BATCH ? { cursor: ids.at(-1) } : movedOn(scan);
}

function afterProduct(scan: Scan, result: ProductPass, doubts: string[] = []): Progress {
  const error = result.problem ?? (result.complete ? null : "Some product rows were not read.");
  return { ...movedOn(scan), ...withProblems(scan, error ? [...doubts, error] : doubts) };
}

async function finish(inspector: Inspector, scan: Scan): Promise<Progress> {
  await inspector.db.delete(sightings).where(eq(sightings.scanId, scan.id));
  return {
    status: scan.hasGaps || scan.problems.length > 0 ? "incomplete" : "complete",
    finishedAt: inspector.now(),
  };
}
