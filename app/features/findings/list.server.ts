import { and, eq, inArray, isNull, not, or, type SQL, sql } from "drizzle-orm";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers } from "#db/schema/accounts.ts";
import { findings } from "#db/schema/findings.ts";
import {
  FINDING_KINDS,
  type FindingKind,
  KINDS_BY_HARM,
  type Severity,
  severityOf,
} from "./finding.ts";
import type { Finding } from "./lifecycle.server.ts";
import { stakeOf } from "./stored-stake.server.ts";
import type { FindingFilters, FindingView } from "./view.ts";

const FIELDS = {
  finding: findings,
  accountName: sql<string | null>`coalesce(${accounts.name}, ${accounts.email})`,
};

/** Newest first, or with `sort: "harm"` the most harmful first. */
export async function listFindings(
  { db }: Inspector,
  query: PageQuery & FindingFilters,
): Promise<Page<FindingView>> {
  const sort = query.sort ?? "firstSeenAt";
  const paging = keyset(query, findings[sort], findings.id);
  const rows = await db
    .select(FIELDS)
    .from(findings)
    .leftJoin(accounts, eq(accounts.id, findings.accountId))
    .where(and(matching(query), paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  const { data, next } = paging.page(rows, ({ finding }) => [finding[sort], finding.id]);
  return { data: data.map(viewOf), next };
}

export async function findFinding({ db }: Inspector, id: string): Promise<Outcome<FindingView>> {
  const [row] = await db
    .select(FIELDS)
    .from(findings)
    .leftJoin(accounts, eq(accounts.id, findings.accountId))
    .where(eq(findings.id, id));
  return row ? succeed(viewOf(row)) : refuse("not_found", `There is no finding "${id}".`);
}

/** Those of these accounts that have an unresolved finding of one of these kinds. */
export async function accountsWithFinding(
  { db }: Inspector,
  accountIds: string[],
  kinds: FindingKind[],
): Promise<Set<string>> {
  const rows = await db
    .select({ accountId: findings.accountId })
    .from(findings)
    .where(
      and(
        isAnyOf(findings.accountId, accountIds),
        inArray(findings.kind, kinds),
        isNull(findings.resolvedAt),
      ),
    );

  return new Set(rows.map(({ accountId }) => accountId));
}

export const doubtedValue = sql<string>`${findings.doubt} ->> 'value'`;

export function matching(filters: FindingFilters): SQL | undefined {
  const { account, kind, severity, status, confirmed, value, incident } = filters;

  return and(
    // A linked customer's id stands for its account, and keeps what was found before the link.
    account
      ? sql`${findings.accountId} in
          (${account}, (select account_id from ${customers} where id = ${account}))`
      : undefined,
    kind && eq(findings.kind, kind),
    severity && hasSeverity(severity),
    hasStatus(status),
    confirmed === undefined ? undefined : eq(findings.confirmed, confirmed),
    value === undefined ? undefined : eq(doubtedValue, value),
    hasIncident(incident),
  );
}

function hasSeverity(severity: Severity): SQL | undefined {
  const kinds = KINDS_BY_HARM.filter((kind) => FINDING_KINDS[kind].severity === severity);
  const isOfKind = inArray(findings.kind, kinds);
  return severity === "low"
    ? or(isOfKind, not(findings.confirmed))
    : and(isOfKind, findings.confirmed);
}

function hasIncident(id: string | undefined): SQL | undefined {
  if (id === undefined) return undefined;
  return id === "none" ? isNull(findings.incidentId) : eq(findings.incidentId, id);
}

function hasStatus(status: FindingFilters["status"] = "all"): SQL | undefined {
  if (status === "all") return undefined;
  return status === "unresolved" ? isNull(findings.resolvedAt) : eq(findings.status, status);
}

function viewOf(row: { finding: Finding; accountName: string | null }): FindingView {
  const { id, accountId, incidentId, harm: _, onset: _onset, ...finding } = row.finding;
  const { stake: _stake, ...values } = finding.values;
  return {
    id,
    account: accountId,
    accountName: row.accountName,
    severity: severityOf(finding),
    ...finding,
    incident: incidentId,
    values,
    revenue: finding.confirmed ? finding.revenue : {},
    stake: finding.confirmed ? stakeOf(finding) : null,
    snoozedUntil: finding.snoozedUntil?.toISOString() ?? null,
    firstSeenAt: finding.firstSeenAt.toISOString(),
    lastSeenAt: finding.lastSeenAt.toISOString(),
    resolvedAt: finding.resolvedAt?.toISOString() ?? null,
  };
}
