import { isDeepStrictEqual } from "node:util";
import { sql } from "drizzle-orm";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import {
  type EntitlementWrite,
  isNewVersion,
  writeEntitlements,
} from "#app/core/entitlements/writer.server.ts";
import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { incoming, wholeRows } from "#db/upsert.ts";
import { dated } from "./link/conflicts.ts";
import { type Move, movesOf } from "./link/moves.ts";
import { linkRules } from "./link/rules.ts";
import { type Link, linkingOf } from "./linking.ts";
import { refreshProfiles } from "./profiles.server.ts";

export type Customer = typeof customers.$inferSelect;

/** Creates whichever are new, and holds all of them until the transaction ends. */
export async function lockCustomers(tx: InTransaction, ids: string[]): Promise<Customer[]> {
  if (ids.length === 0) return [];
  await pinCatalog(tx);

  const rows = distinct(ids)
    .sort()
    .map((id) => ({ id }));
  return tx.db
    .insert(customers)
    .values(rows)
    .onConflictDoUpdate({ target: customers.id, set: { readAt: sql`${customers.readAt}` } })
    .returning();
}

export interface RelinkOptions {
  /** More accounts to rewrite, which are created if new. */
  accountIds?: string[];
  /** Runs once every account is locked. */
  edit?(): Promise<void>;
  /** Who asked, for the audit log. */
  actor?: AuditedAction["actor"];
  /** The event that brought a customer's change, named in the cause of each version. */
  eventOf?(customerId: string): string | undefined;
  /** The link that this move ends was a mistake, so nothing of its account goes along. */
  isCorrection?(move: Move): boolean;
}

export interface Relinked {
  /** One for each account that the customers pay for, or did until now, changed or not. */
  writes: EntitlementWrite[];
  /** One customer's share of them. */
  writesFor(customerId: string): EntitlementWrite[];
}

/**
 * Saves these locked customers, links them as their facts and claims now say, and rewrites the
 * entitlement of every account concerned. Every change of a link passes through here.
 */
export async function relink(
  tx: InTransaction,
  locked: Customer[],
  cause: Cause,
  options: RelinkOptions = {},
): Promise<Relinked> {
  const plans = await planLinks(tx, locked);
  const linksOf = groupBy(plans.flatMap(everyLink), ({ accountId }) => accountId);
  const customersOf = (accountId: string): string[] =>
    linksOf.get(accountId)?.map(({ customerId }) => customerId) ?? [];

  const accountIds = distinct([...linksOf.keys(), ...(options.accountIds ?? [])]);
  const contesting = plans.flatMap((plan) => plan.contesting);
  await holdAccounts(tx, accountIds, contesting);
  await options.edit?.();

  const changed = plans.filter((plan) => plan.hasChanged);
  await saveCustomers(tx, plans);
  await replaceLinks(tx, changed);
  await refreshProfiles(tx, accountIds);

  const rules = linkRules(await pinCatalog(tx));
  const moves = changed.flatMap(({ customer, before, after }) =>
    movesOf(customer, rules, before, after),
  );
  if (moves.length > 0) {
    await auditMoves(tx, moves, options.actor ?? { ...SYSTEM, name: cause.actor ?? SYSTEM.name });
    const judged = moves.map((move) => ({
      ...move,
      isCorrection: move.wasGuess || !!options.isCorrection?.(move),
    }));
    await notify(tx, "onCustomersMoved", judged);
  }

  const writes = await writeEntitlements(tx, accountIds, (accountId) => {
    const eventId = customersOf(accountId)
      .map((id) => options.eventOf?.(id))
      .findLast(Boolean);
    return eventId ? { ...cause, id: eventId } : cause;
  });

  const announced = new Set(writes.filter(isNewVersion).map(({ accountId }) => accountId));
  const touched = [...changed.flatMap(everyLink).map(({ accountId }) => accountId), ...contesting];
  const unannounced = distinct(touched).filter((id) => !announced.has(id));
  if (unannounced.length > 0) {
    await notify(tx, "onLinksChanged", { accountIds: unannounced, cause });
  }

  return {
    writes,
    writesFor: (id) => writes.filter(({ accountId }) => customersOf(accountId).includes(id)),
  };
}

interface Plan {
  /** As it is to be saved. */
  customer: Customer;
  before: Link[];
  after: Link[];
  hasChanged: boolean;
  /** The losers of its conflicts, past and present, if those have changed. */
  contesting: string[];
}

const everyLink = ({ before, after }: Plan): Link[] => [...before, ...after];

async function planLinks(tx: InTransaction, locked: Customer[]): Promise<Plan[]> {
  const rules = linkRules(await pinCatalog(tx));
  const ids = locked.map(({ id }) => id);
  const stored = await tx.db.select().from(links).where(isAnyOf(links.customerId, ids));
  const linksBefore = groupBy(stored, ({ customerId }) => customerId);

  return locked.map((customer) => {
    const { links: after, conflicts: found } = linkingOf(customer, rules);
    const [{ accountId }] = after;
    const before = linksBefore.get(customer.id) ?? [];
    const conflicts = dated(found, customer.conflicts, tx.now());

    return {
      customer: { ...customer, accountId, conflicts },
      before,
      after,
      hasChanged:
        customer.accountId !== accountId || !isDeepStrictEqual(new Set(before), new Set(after)),
      contesting: isDeepStrictEqual(conflicts, customer.conflicts)
        ? []
        : [...customer.conflicts, ...conflicts].map(({ loser }) => loser.accountId),
    };
  });
}

/** Creates and locks in one statement, so that two transactions cannot each hold half. */
async function holdAccounts(tx: InTransaction, ids: string[], ifKnown: string[]): Promise<void> {
  if (ids.length === 0) return;
  await tx.db.execute(sql`
    insert into ${accounts} (id, created_at)
    select id, ${tx.now().toISOString()}::timestamptz
    from (
      select unnest(${sql.param(ids)}::text[]) as id
      union select id from ${accounts} where ${isAnyOf(accounts.id, ifKnown)}
    ) as held order by id
    on conflict (id) do update set created_at = excluded.created_at where false`);
}

async function saveCustomers({ db }: InTransaction, plans: Plan[]): Promise<void> {
  if (plans.length === 0) return;

  const rows = plans.map(({ customer }) => customer);
  await db
    .insert(customers)
    .select(wholeRows(customers, rows))
    .onConflictDoUpdate({
      target: customers.id,
      set: {
        ...incoming("facts", "readSequence", "readAt", "staleSince", "staleReason", "recheckAt"),
        ...incoming("references", "accountId", "claims", "checkouts", "purchases", "conflicts"),
      },
    });
}

async function replaceLinks(tx: InTransaction, plans: Plan[]): Promise<void> {
  if (plans.length === 0) return;

  const { db } = tx;
  const ids = plans.map(({ customer }) => customer.id);
  const [before, after] = [plans.flatMap((one) => one.before), plans.flatMap((one) => one.after)];
  await db.delete(links).where(isAnyOf(links.customerId, ids));
  await db.insert(links).select(wholeRows(links, after));

  await db.execute(sql`
    update ${accounts} set merged_into = nullif(${customers.accountId}, ${accounts.id})
    from ${customers} where ${customers.id} = ${accounts.id} and ${isAnyOf(accounts.id, ids)}`);
  await carryMemory(tx, before, after);
}

async function auditMoves(
  tx: InTransaction,
  moves: Move[],
  actor: AuditedAction["actor"],
): Promise<void> {
  for (const { customerId: customer, subscriptionIds: subscriptions, from, to } of moves) {
    const [before, after] = [from, to].map((account) => ({ customer, subscriptions, account }));
    await recordAudit(tx, { actor, action: "customer.moved_out", account: from, before, after });
    if (to === customer) continue;
    await recordAudit(tx, { actor, action: "customer.moved_in", account: to, before, after });
  }
}

/** A subscription that changes account takes along the plan that it last had. */
async function carryMemory({ db }: InTransaction, before: Link[], after: Link[]): Promise<void> {
  const formerAccounts = new Map(
    before.flatMap((link) => link.boundIds.map((id) => [id, link.accountId])),
  );

  for (const { accountId, boundIds } of after) {
    for (const id of boundIds) {
      const former = formerAccounts.get(id);
      if (!former || former === accountId) continue;

      // A record made here has version 0, which no check accepts, and is rewritten before commit.
      await db.execute(sql`
        insert into ${entitlements} as own
          (account_id, version, catalog_version, timeline, sources, updated_at, remembered)
        select ${accountId}::text, 0, 0, '[]', '{}', updated_at,
          jsonb_build_object(${id}::text, remembered -> ${id}::text)
        from ${entitlements} where account_id = ${former} and remembered ? ${id}::text
        on conflict (account_id) do update set remembered = own.remembered || excluded.remembered`);
    }
  }
}
