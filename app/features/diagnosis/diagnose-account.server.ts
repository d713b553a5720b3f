import { and, desc, eq, inArray } from "drizzle-orm";
import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { conflictsOf } from "#app/core/accounts/link/conflicts.server.ts";
import { customerIdsOf } from "#app/core/accounts/sync.server.ts";
import { findFeature } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { type ProductReading, readProductAccount } from "#app/core/product-db/read.server.ts";
import { type GateEvidence, gateEvidence } from "#app/features/decisions/evidence.server.ts";
import { assessAccount } from "#app/features/drift/product/assess.server.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { firstPage, MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import { didYouMean, identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { events, isWaiting } from "#db/schema/events.ts";
import type { WaitingEvent } from "./case-file.ts";
import { diagnose } from "./diagnose.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { productSide } from "./product-side.ts";
import { inquireOfStripe, type Subject } from "./stripe-inquiry.server.ts";

/** The two run side by side, and leave room for our own queries within three seconds. */
const STRIPE_DEADLINE_MS = 2300;
const PRODUCT_DEADLINE_MS = 1200;

/** Reads Stripe and the product's row afresh, and names one cause. It changes nothing. */
export async function diagnoseAccount(
  inspector: Inspector,
  id: string,
  featureKey?: string,
  timeZone = "UTC",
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

  const found = await requireAccount(inspector, id);
  if (!found.ok && !(await isAwaited(inspector, id))) return found;

  const { accountId, timeline } = found.ok
    ? found.value
    : { accountId: id, timeline: resolve(catalog, NOTHING_BOUGHT, inspector.now()).timeline };

  const reading = readProduct(inspector, accountId);
  const subject = await subjectOf(inspector, accountId, reading);
  const [stripe, product, gates, [stored], findings] = await Promise.all([
    inquireOfStripe(inspector, subject, STRIPE_DEADLINE_MS),
    reading,
    gateEvidence(inspector, accountId),
    loadAccountFacts(inspector, [accountId]),
    listFindings(inspector, {
      ...firstPage(MAX_PAGE_SIZE),
      account: accountId,
      status: "unresolved",
    }),
  ]);

  const now = inspector.now();
  const known = stripe.own?.facts ?? stored?.facts ?? NOTHING_BOUGHT;
  const row = product.state === "found" ? product.account : null;
  const wasProductRead = product.state === "found" || product.state === "no_row";
  const seen = wasProductRead
    ? await assessAccount(inspector, catalog, accountId, row, { facts: known })
    : null;
  const compared = seen && {
    observations: seen.observations,
    protection: seen.rows[0]?.protection ?? null,
  };

  // The row in hand is newer than our stored copy of what it declares.
  const facts = seen?.account.facts ?? known;
  const actual = resolve(catalog, facts, now);

  return succeed(
    diagnose({
      accountId,
      catalog,
      timeZone,
      feature,
      recorded: periodAt(timeline, now),
      actual: periodAt(actual.timeline, now),
      sources: sourcesAt(actual.sources, now.toISOString()),
      subscriptions: facts.subscriptions,
      customerIds: stripe.customerIds,
      isStranded: product.state === "no_row" && stripe.customerIds.includes(accountId),
      otherCustomers: stripe.otherCustomers,
      linkConflicts: (await conflictsOf(inspector, [accountId])).map(({ conflict }) => conflict),
      waitingEvents: await waitingEvents(inspector, stripe.customerIds),
      ...productSide(catalog, { facts, compared, findings: findings.data }, now),
      usage: { ...usageLatelyRefused(gates), ...row?.usage },
      denials: gates.denials.map(({ feature, reason }) => ({ feature, reason })),
      denyingGates: gates.disagreements
        .filter(({ allowed }) => !allowed)
        .map((gate) => ({ feature: gate.feature, summary: gate.finding.summary })),
      stripeProblem: stripe.problem,
      productProblem: product.state === "unreachable" ? product.problem : null,
    }),
  );
}

/** An account has no record yet if the event of its first payment is still waiting. */
async function isAwaited(inspector: Inspector, id: string): Promise<boolean> {
  return identifier.safeParse(id).success && (await namedByWaitingEvents(inspector, id)).length > 0;
}

function readProduct(inspector: Inspector, accountId: string): Promise<ProductReading> {
  const late: ProductReading = { state: "unreachable", problem: "It did not answer in time." };
  const tooLate = new Error("late");

  return withDeadline(
    readProductAccount(inspector, accountId),
    PRODUCT_DEADLINE_MS,
    () => tooLate,
  ).catch((error: unknown) => {
    if (error !== tooLate) inspector.log.error({ err: error }, "Could not read the product's row");
    return late;
  });
}

async function subjectOf(
  inspector: Inspector,
  id: string,
  reading: Promise<ProductReading>,
): Promise<Subject> {
  const [account] = await inspector.db.select().from(accounts).where(eq(accounts.id, id));
  return {
    id,
    email: account?.email ?? null,
    customerIds: await customerIdsOf(inspector, id),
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

function usageLatelyRefused({ denials }: GateEvidence): Record<string, number> {
  const refused = denials.flatMap(({ feature, usage, reason }) =>
    reason === "limit_reached" && usage !== null ? [[feature, usage]] : [],
  );
  // Reversed, so that the newest is the one that stays.
  return Object.fromEntries(refused.reverse());
}
