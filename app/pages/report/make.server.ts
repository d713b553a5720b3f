import { eq, min } from "drizzle-orm";
import { adoptCatalog } from "#app/core/catalog/adopt.server.ts";
import type { CatalogSource } from "#app/core/catalog/document.ts";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { dashboardHome, dashboardUrl } from "#app/core/stripe/dashboard.ts";
import { collect, stripeReader } from "#app/core/stripe/reader.server.ts";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { leaveNothingToJobs } from "#app/features/drift/product/suspects.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { runScanToEnd } from "#app/features/drift/scan/run.server.ts";
import { describeProgress, type ScanView } from "#app/features/drift/scan/scan.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import { draftCatalog } from "#app/features/setup/draft/draft.server.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, links } from "#db/schema/accounts.ts";
import { blindSpots } from "./blind-spots.server.ts";
import { LOCKED_OUT, type Report, RIDING_FREE } from "./report.ts";
import { inPlainWords } from "./words.ts";

interface Request {
  /** Without one, a catalogue is drafted. */
  file: CatalogSource | null;
  trustMapping?: boolean;
  onStep(step: string): void;
}

/** Scans once into an empty database that no worker serves. */
export async function makeReport(inspector: Inspector, request: Request): Promise<Outcome<Report>> {
  const { onStep } = request;
  const found = await findCatalog(inspector, request);
  if (!found.ok) return found;

  const { text, catalog, draft } = found.value;
  await adoptCatalog(inspector, { text, catalog });
  if (request.trustMapping) await trustMapping(inspector, COMMAND_LINE);

  const requested = await requestScan(inspector, COMMAND_LINE);
  const problems = setupProblems(found.value, request);
  // Stripe alone would take minutes to read, and show every payer as having no account.
  const scan: ScanView =
    problems.length > 0
      ? { ...requested, status: "incomplete", problems }
      : await runScan(inspector, requested, onStep);

  onStep("Writing the report");
  const findings = await collect(
    everyRow((page) => listFindings(inspector, { ...page, status: "open", sort: "harm" })),
  );

  const unproven: string[] = catalog.product?.unconfirmed ?? [];
  return succeed({
    mode: inspector.mode,
    scan,
    summary: await summariseFindings(inspector),
    findings,
    contacts: await contactsOf(inspector, findings),
    blindSpots: await blindSpots(inspector, catalog),
    isUnproven: unproven.includes(LOCKED_OUT) || unproven.includes(RIDING_FREE),
    catalogText: text,
    draft,
  });
}

type FoundCatalog = CatalogSource & Pick<Report, "draft">;

async function findCatalog(
  inspector: Inspector,
  { file, onStep }: Request,
): Promise<Outcome<FoundCatalog>> {
  if (file) return succeed({ ...file, draft: null });

  const drafted = await draftCatalog(inspector, stripeReader(inspector, "scan"), onStep);
  if (!drafted.ok) return drafted;

  const { text } = drafted.value;
  const parsed = parseCatalog(text, "The drafted inspector.yaml");
  return parsed.ok ? succeed({ text, catalog: parsed.value, draft: drafted.value }) : parsed;
}

/** An installation may run without these, and a report may not. */
function setupProblems({ catalog, draft }: FoundCatalog, request: Request): string[] {
  if (catalog.product && draft?.mapping?.isUsable === false && !request.trustMapping) {
    return [
      `The query that we worked out is probably wrong, so no account was judged by it. ${draft.mapping.doubts[0]}`,
      "Save the `inspector.yaml` from this report, correct its query, and run this again. If the query is right, pass `--trust-mapping`.",
    ];
  }

  const noQuery = draft
    ? `We could not work out where your app keeps access. ${draft.remarks.at(-1)}`
    : "inspector.yaml has no `product` section, so your app's database was not read. `entitlement-inspector init --print` proposes one.";
  const noPlans = "inspector.yaml has no plans, so nothing says what a payment should unlock.";
  return [!catalog.product && noQuery, catalog.plans.length === 0 && noPlans].flatMap(
    (one) => one || [],
  );
}

function runScan(
  inspector: Inspector,
  { id }: ScanView,
  onStep: Request["onStep"],
): Promise<ScanView> {
  leaveNothingToJobs(inspector, {
    onConfirming: (done, all) =>
      onStep(`Checking each difference with Stripe: ${formatCount(done)} of ${formatCount(all)}`),
    onSettling: (count, delayMs) =>
      onStep(
        `Waiting ${plural(Math.ceil(delayMs / SECOND), "second")} for your app to catch up with ${plural(count, "change")} just made in Stripe`,
      ),
  });

  return runScanToEnd(inspector, id, (scan) => {
    if (scan.phase !== "waiting" && scan.phase !== "finished")
      onStep(inPlainWords(describeProgress(scan)).replace(/: 0 .*/, ""));
  });
}

async function contactsOf(
  { db, mode }: Inspector,
  findings: FindingView[],
): Promise<Report["contacts"]> {
  const ids = findings.map(({ account }) => account);
  const rows = await db
    .select({ id: accounts.id, email: accounts.email, customer: min(links.customerId) })
    .from(accounts)
    .leftJoin(links, eq(links.accountId, accounts.id))
    .where(isAnyOf(accounts.id, ids))
    .groupBy(accounts.id);

  const home = dashboardHome(mode, undefined);
  return new Map(
    rows.map(({ id, email, customer }) => [
      id,
      { email, stripeUrl: home && customer && dashboardUrl(home, customer) },
    ]),
  );
}
