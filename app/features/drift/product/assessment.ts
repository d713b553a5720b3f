import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { ComparedAccount } from "./compared.ts";
import { type Plan, planAccount } from "./planner.ts";
import type {
  History,
  KnownCustomer,
  OverrideOutcome,
  StoredState,
} from "./stored-state.server.ts";

/** A plan, with all that decides whether it may be acted on. */
export interface Assessment extends Plan {
  stored: StoredState & { grants: ProductGrant[] };
  history: History;
  /** Those linked to it and those that its rows name. */
  customers: KnownCustomer[];
}

const ERASED = "(erased)";

/** `granted_by` is free text that may name somebody, so an erased account's goes no further. */
export function asKept(
  { isErased }: StoredState,
  product: ProductAccount | null,
): ProductAccount | null {
  if (!isErased || !product) return product;

  const rows = product.rows.map((row) =>
    row.grantedBy ? { ...row, grantedBy: ERASED, raw: { ...row.raw, granted_by: ERASED } } : row,
  );
  return { ...product, rows };
}

/** The same account with other rows, loans or facts. */
export function reassess(seen: Assessment, change: Partial<ComparedAccount>): Assessment {
  const { product, ...account } = { ...seen.account, ...change };
  const kept = { ...account, product: asKept(seen.stored, product) };
  return { ...seen, ...planAccount(seen.catalog, kept, seen.now) };
}

export const findingFor = (
  { stored }: Assessment,
  { kind, subject }: Observation,
): StoredState["findings"][number] | undefined =>
  stored.findings.find((finding) => finding.kind === kind && finding.subject === subject);

/** Those for which no finding stands yet. */
export const newObservations = (seen: Assessment): Observation[] =>
  seen.observations.filter((one) => !findingFor(seen, one));

/** What was last recorded of the override that comes first. */
export const leadingOutcome = ({ history, expected }: Assessment): OverrideOutcome | undefined =>
  history.outcomes.find(({ overrideId }) => overrideId === expected.overrides[0]?.id);

export const hasUnreadCustomer = ({ customers }: Assessment): boolean =>
  customers.some(({ state }) => state === null);

/** What would be observed if no override covered the row. One that we have lent has no such past. */
export function ownObservations(seen: Assessment): Observation[] {
  const { account, expected, stored, observations } = seen;
  if (expected.overrides.length === 0 || stored.loans.length > 0) return observations;
  return reassess(seen, { facts: { ...account.facts, overrides: [] } }).observations;
}

/** Milliseconds until the last of these times is the settle time ago. */
function timeToSettle({ catalog, now, expected }: Assessment, times: (number | null)[]): number {
  const changedAt = expected.changedAt === null ? null : Date.parse(expected.changedAt);
  const last = Math.max(...[changedAt, ...times].filter((time) => time !== null));
  return Math.max(0, last + catalog.drift.settle_seconds * SECOND - now.getTime());
}

/** Until then a difference may still be in flight, and is no finding. */
export const timeBeforeFinding = (seen: Assessment): number =>
  timeToSettle(seen, [seen.history.heardAt, seen.history.overriddenAt]);

/** Until then Stripe's last change is news, and a person's repair leaves it to the product's handler. */
export const timeBeforeRepair = (seen: Assessment): number =>
  timeToSettle(seen, [seen.history.heardAt]);

/** Until then the product's own handler may still be at work on a change in Stripe. */
export const timeBeforeWrite = (seen: Assessment): number =>
  timeToSettle(seen, [seen.history.heardAt, ...seen.stored.changes.map(({ seenAt }) => seenAt)]);
