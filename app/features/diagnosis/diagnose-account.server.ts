import { and, desc, eq, inArray } from "drizzle-orm";
import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { conflictsOf } from "#app/core/accounts/link/conflicts.server.ts";
import { customerIdsOf } from "#app/core/accounts/sync.server.ts";
import { type Catalog, findFeature } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import {
  type AccountFacts,
  NOTHING_BOUGHT,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { type ProductReading, readProductAccount } from "#app/core/product-db/read.server.ts";
import { gateEvidence } from "#app/features/decisions/evidence.server.ts";
import { assessAccount } from "#app/features/drift/product/assess.server.ts";
import type { Plan } from "#app/features/drift/product/planner.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { missedEvents } from "#app/features/incidents/missed-events.server.ts";
import { listOverrides } from "#app/features/overrides/list.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { firstPage, MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import { didYouMean, identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { events, isWaiting } from "#db/schema/events.ts";
import type { CaseFile, WaitingEvent } from "./case-file.ts";
import { diagnose } from "./diagnose.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { inquireOfStripe, type Subject } from "./inquiry/stripe-inquiry.server.ts";
import { productSide } from "./product-side.ts";

/** The two run side by side, and leave room for our own queries within three seconds. */
const DEADLINES = { stripeMs: 2300, productMs: 1200 };

/** A case file with no feature named, and what it was drawn from. */
export interface Inquiry {
  file: CaseFile;
  /** What our record rests on, where `file.facts` are those read just now. */
  storedFacts: AccountFacts;
  productState: ProductReading["state"];
  /** Null if the product's row was not read. */
  compared: Pick<Plan, "observations" | "rows"> | null;
}

/** Reads Stripe and the product's row afresh, and names one cause. It changes nothing. */
export async function diagnoseAccount(
  inspector: Inspector,
  id: string,
  featureKey?: string,
  timeZone = "UTC",
  deadlines = DEADLINES,
): Promise<Outcome<Diagnosis>> {
  const catalog = await catalogInForce(inspector);
  const feature = featureKey === undefined ? null : findFeature(catalog, featureKey);
  if (feature === undefined) {
    const keys = catalog.features.map(({ key }) => key);
    const suggestion = didYouMean(featureKey ?? "", keys);
    return refuse(
      "invalid_request",
      `There is no feature "${featureKey}".${suggestion}`,
      "feature",
    );
  }

  const inquiry = await inquire(inspector, catalog, id, timeZone, deadlines);
  return inquiry.ok ? succeed(diagnose({ ...inquiry.value.file, feature })) : inquiry;
}

export async function inquire(
  inspector: Inspector,
  catalog: Catalog,
  id: string,
  timeZone: string,
  { stripeMs, productMs } = DEADLINES,
): Promise<Outcome<Inquiry>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok && !(await isAwaited(inspector, id))) return found;

  const { accountId, timeline } = found.ok
    ? found.value
    : { accountId: id, timeline: resolve(catalog, NOTHING_BOUGHT, inspector.now()).timeline };

  const [stored] = await loadAccountFacts(inspector, [accountId]);
  const storedFacts = stored?.facts ?? NOTHING_BOUGHT;
  const readingProduct = readProduct(inspector, accountId, productMs);
  const subject = await subjectOf(inspector, catalog, accountId, storedFacts, readingProduct);
  const everything = { ...firstPage(MAX_PAGE_SIZE), account: accountId };

  const [stripe, reading, gates, findings, overrides, conflicts] = await Promise.all([
    inquireOfStripe(inspector, subject, stripeMs),
    readingProduct,
    gateEvidence(inspector, accountId),
    listFindings(inspector, { ...everything, status: "unresolved" }),
    listOverrides(inspector, { ...everything, status: "active" }),
    conflictsOf(inspector, [accountId]),
  ]);

  const now = inspector.now();
  const known = stripe.facts ?? storedFacts;
  const row = reading.state === "found" ? reading.account : null;
  const compared =
    row || reading.state === "no_row"
      ? await assessAccount(inspector, catalog, accountId, row, { facts: known })
      : null;
  // The row in hand is newer than our stored copy of what it declares.
  const facts = compared?.account.facts ?? known;

  const file: CaseFile = {
    ...stripe,
    ...productSide(catalog, { facts, reading, compared, findings: findings.data }, now),
    accountId,
    hasEmail: subject.email !== null,
    catalog,
    now,
    timeZone,
    feature: null,
    recorded: periodAt(timeline, now),
    facts,
    isStranded: reading.state === "no_row" && stripe.customerIds.includes(accountId),
    linkConflicts: conflicts.map(({ conflict }) => conflict),
    waitingEvents: await waitingEvents(inspector, stripe.customerIds),
    missedEvents: await missedEvents(inspector, accountId, compared?.observations ?? [], timeZone),
    overrides: overrides.data,
    denials: gates.denials,
    denyingGates: gates.disagreements
      .filter(({ allowed }) => !allowed)
      .map((gate) => ({ feature: gate.feature, summary: gate.finding.summary })),
  };
  return succeed({ file, storedFacts, productState: reading.state, compared });
}

/** An account has no record yet if the event of its first payment is still waiting. */
async function isAwaited(inspector: Inspector, id: string): Promise<boolean> {
  return identifier.safeParse(id).success && (await namedByWaitingEvents(inspector, id)).length > 0;
}

function readProduct(
  inspector: Inspector,
  accountId: string,
  deadlineMs: number,
): Promise<ProductReading> {
  const late: ProductReading = { state: "unreachable", problem: "It did not answer in time." };
  const tooLate = new Error("late");

  return withDeadline(readProductAccount(inspector, accountId), deadlineMs, () => tooLate).catch(
    (error: unknown) => {
      if (error !== tooLate)
        inspector.log.error({ err: error }, "Could not read the product's row");
      return late;
    },
  );
}

async function subjectOf(
  inspector: Inspector,
  catalog: Catalog,
  id: string,
  { purchases }: AccountFacts,
  reading: Promise<ProductReading>,
): Promise<Subject> {
  const [account] = await inspector.db.select().from(accounts).where(eq(accounts.id, id));
  const boughtAccess = (customerId: string): boolean =>
    purchases.some((one) => one.customerId === customerId && itemsBought(catalog, one).length > 0);
  const linked = await customerIdsOf(inspector, id);

  return {
    id,
    email: account?.email ?? null,
    customerIds: linked.toSorted(descending((one) => Number(boughtAccess(one)))),
    row: reading.then((one) => (one.state === "found" ? one.account : null)),
  };
}

async function waitingEvents({ db }: Inspector, customerIds: string[]): Promise<WaitingEvent[]> {
  const rows = await db
    .select({ id: events.id, type: events.type, status: events.status, reason: events.reason })
    .from(events)
    .where(and(inArray(events.customerId, customerIds), isWaiting))
    .orderBy(events.status, desc(events.receivedAt))
    .limit(10);
  return rows.map(({ status, ...event }) => ({ ...event, hasFailed: status === "failed" }));
}
