// The lists from which a run's accounts can be selected.
import { and, eq, isNull, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { z } from "zod";
import { matching as accountsMatching, listQuery } from "#app/core/accounts/search/list.server.ts";
import { matching as findingsMatching } from "#app/features/findings/list.server.ts";
import { findingFilters } from "#app/features/findings/view.ts";
import { overrideFilters } from "#app/features/overrides/input.ts";
import { matching as overridesMatching } from "#app/features/overrides/list.server.ts";
import { type Outcome, parseInput, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { overrides } from "#db/schema/overrides.ts";
import type { ListName } from "./target.ts";

type Condition = SQL | undefined;

export interface List {
  name: ListName;
  noun: string;
  from: SQLWrapper;
  id: SQLWrapper;
  accountId: SQLWrapper;
  /** When it came to be here. */
  addedAt: SQLWrapper;
  /** Within an account. By default, `addedAt`. */
  order?: SQL;
  /** Accounts with more of it go first. */
  urgency?: SQLWrapper;
  matching(inspector: Inspector, filter: Record<string, string>): Promise<Outcome<Condition>>;
  /** What stands here for the findings that meet a condition. */
  ofFindings(condition: Condition): Condition;
  /** Turns the ids that a person gave into those of this list. */
  lookUp?(inspector: Inspector, ids: string[]): Promise<Outcome<string[]>>;
}

/** Strict, because a misspelt filter would select more than was meant. */
const filteredBy =
  <Schema extends z.ZodObject>(
    schema: Schema,
    condition: (inspector: Inspector, filter: z.output<Schema>) => Condition | Promise<Condition>,
  ): List["matching"] =>
  async (inspector, filter) => {
    const parsed = parseInput(schema.strict(), filter);
    return parsed.ok
      ? succeed(await condition(inspector, parsed.value as z.output<Schema>))
      : parsed;
  };

const hasFinding = (...conditions: Condition[]): SQL =>
  sql`exists (select from ${findings} where ${and(...conditions)})`;

export const FINDINGS: List = {
  name: "findings",
  noun: "finding",
  from: findings,
  id: findings.id,
  accountId: findings.accountId,
  addedAt: findings.firstSeenAt,
  urgency: findings.harm,
  matching: filteredBy(findingFilters, (_, filter) => findingsMatching(filter)),
  ofFindings: (condition) => condition,
};

export const ACCOUNTS: List = {
  name: "accounts",
  noun: "account",
  from: sql`${accounts} join ${entitlements}
    on ${entitlements.accountId} = ${accounts.id} and ${accounts.mergedInto} is null`,
  id: accounts.id,
  accountId: accounts.id,
  addedAt: accounts.createdAt,
  matching: filteredBy(
    listQuery.omit({ limit: true, cursor: true, order: true, sort: true }),
    ({ now }, filter) => accountsMatching(filter, now()),
  ),
  ofFindings: (condition) =>
    hasFinding(condition, eq(findings.accountId, accounts.id), isNull(findings.resolvedAt)),

  async lookUp({ db }, ids) {
    const linked = await db
      .select({ id: customers.id, accountId: customers.accountId })
      .from(customers)
      .where(isAnyOf(customers.id, ids));
    const accountOf = new Map(linked.map(({ id, accountId }) => [id, accountId]));
    return succeed(ids.map((id) => accountOf.get(id) ?? id));
  },
};

const OWNER = sql`coalesce(${accounts.mergedInto}, ${overrides.accountId})`;

export const OVERRIDES: List = {
  name: "overrides",
  noun: "override",
  // Only merged accounts are joined, since they are few and have an index of their own.
  from: sql`${overrides} left join ${accounts}
    on ${accounts.id} = ${overrides.accountId} and ${accounts.mergedInto} is not null`,
  id: overrides.id,
  accountId: OWNER,
  addedAt: overrides.createdAt,
  matching: filteredBy(overrideFilters, overridesMatching),
  // A block, or an unlock that began at another time, was not made because of the finding.
  ofFindings: (condition) =>
    and(
      sql`${overrides.effect} ->> 'type' <> 'block'`,
      hasFinding(
        condition,
        eq(findings.accountId, OWNER),
        sql`${overrides.startsAt} >= ${findings.firstSeenAt}`,
        sql`${overrides.startsAt} <= coalesce(${findings.resolvedAt}, 'infinity')`,
      ),
    ),
};
