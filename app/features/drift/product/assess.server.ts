import { and, eq, inArray, isNull, max, sql } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { type AccountFacts, NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { reconcileFindings } from "#app/features/findings/lifecycle.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { latest, SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { type ComparedAccount, type Comparison, compareAccount } from "./compare.ts";
import { PRODUCT_KINDS } from "./kinds.ts";

/** A comparison of what is stored, with all that decides whether it may be acted on. */
export interface Assessment extends ComparedAccount, Comparison {
  /** Observations for which a finding stands, and those for which none does yet. */
  standing: Observation[];
  unconfirmed: Observation[];
  hasFindings: boolean;
  /** Those linked to it and those that its rows name. */
  customerIds: string[];
  unreadCustomerIds: string[];
}

const keyOf = ({ kind, subject }: Pick<Observation, "kind" | "subject">): string =>
  `${kind} ${subject}`;

/** Compares these rows with what we hold. Neither Stripe nor the product is asked. */
export async function assess(
  inspector: Inspector,
  catalog: Catalog,
  products: Map<string, ProductAccount | null>,
  shared: Map<string, string[]>,
): Promise<Assessment[]> {
  const ids = [...products.keys()];
  const [loaded, linked, open] = await Promise.all([
    loadAccountFacts(inspector, ids),
    inspector.db.select().from(links).where(isAnyOf(links.accountId, ids)),
    openFindings(inspector, ids),
  ]);
  const factsOf = new Map<string, AccountFacts>(loaded.map(({ id, facts }) => [id, facts]));
  const linksOf = groupBy(linked, ({ accountId }) => accountId);
  const findingsOf = groupBy(open, ({ accountId }) => accountId);

  const customersOf = (id: string): string[] =>
    distinct([
      ...(linksOf.get(id) ?? []).map(({ customerId }) => customerId),
      ...(products.get(id)?.customerIds ?? []),
    ]);
  const stateOf = await customerStates(inspector, ids.flatMap(customersOf));

  return [...products].map(([accountId, product]) => {
    const named = product?.customerIds ?? [];
    const account: ComparedAccount = {
      accountId,
      product,
      facts: factsOf.get(accountId) ?? NOTHING_BOUGHT,
      missingCustomers: named.filter((id) => stateOf.get(id)?.state === "missing"),
      sharedCustomers: new Map(
        named.flatMap((id) => {
          const sharers = shared.get(id) ?? [];
          // One customer may rightly pay for several accounts, with a subscription for each.
          const isMeant = sharers.every((one) => stateOf.get(id)?.paysFor.includes(one));
          return isMeant ? [] : [[id, sharers.filter((one) => one !== accountId)]];
        }),
      ),
    };

    const comparison = compareAccount(catalog, account, inspector.now());
    const stands = new Set(findingsOf.get(accountId)?.map(keyOf));
    return {
      ...account,
      ...comparison,
      standing: comparison.observations.filter((one) => stands.has(keyOf(one))),
      unconfirmed: comparison.observations.filter((one) => !stands.has(keyOf(one))),
      hasFindings: stands.size > 0,
      customerIds: customersOf(accountId),
      unreadCustomerIds: customersOf(accountId).filter((id) => !stateOf.get(id)?.state),
    };
  });
}

export function openFindings(
  { db }: Inspector,
  accountIds: string[],
): Promise<Pick<Observation, "accountId" | "kind" | "subject">[]> {
  return db
    .select({ accountId: findings.accountId, kind: findings.kind, subject: findings.subject })
    .from(findings)
    .where(
      and(
        isAnyOf(findings.accountId, accountIds),
        inArray(findings.kind, [...PRODUCT_KINDS]),
        isNull(findings.resolvedAt),
      ),
    );
}

async function customerStates(
  { db }: Inspector,
  ids: string[],
): Promise<Map<string, { state: string | null; paysFor: (string | null)[] }>> {
  const rows = await db
    .select({
      id: customers.id,
      state: sql<string | null>`${customers.facts} -> 'customer' ->> 'state'`,
      paysFor: sql<(string | null)[]>`jsonb_agg(${links.accountId})`,
    })
    .from(customers)
    .leftJoin(links, eq(links.customerId, customers.id))
    .where(isAnyOf(customers.id, ids))
    .groupBy(customers.id);
  return new Map(rows.map((row) => [row.id, row]));
}

/**
 * Milliseconds until a difference is no longer in flight. Stripe's own dates count, and so does
 * news that reached us as it happened; an import or a scan says nothing of when a change was made.
 */
export async function timeToSettle(
  inspector: Inspector,
  catalog: Catalog,
  { accountId, changedAt }: Assessment,
): Promise<number> {
  const [heard] = await inspector.db
    .select({ at: max(entitlementVersions.updatedAt) })
    .from(entitlementVersions)
    .where(
      and(
        eq(entitlementVersions.accountId, accountId),
        sql`${entitlementVersions.cause} ->> 'kind' in ('webhook', 'recheck', 'override')`,
      ),
    );

  const last = latest([changedAt, heard?.at?.toISOString() ?? null]);
  if (!last) return 0;
  const settledAt = Date.parse(last) + catalog.drift.settle_seconds * SECOND;
  return Math.max(0, settledAt - inspector.now().getTime());
}

/** Keeps the findings that `seen` picks, and resolves the accounts' others. */
export async function recordFindings(
  inspector: Inspector,
  assessments: Assessment[],
  seen: "standing" | "observations",
): Promise<void> {
  const concerned = assessments.filter((one) => one.hasFindings || one[seen].length > 0);
  if (concerned.length === 0) return;

  // A value that could not be read may hide the very difference that a finding is about.
  const isWhole = ({ product }: Assessment): boolean => !product?.unreadable.length;
  const accountIds = concerned.filter(isWhole).map(({ accountId }) => accountId);
  const observed = concerned.flatMap((one) => one[seen]);

  await transact(inspector, (tx) =>
    reconcileFindings(tx, { accountIds, kinds: PRODUCT_KINDS }, observed),
  );
}
