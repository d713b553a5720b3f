import { and, desc, eq, inArray } from "drizzle-orm";
import { membersOf } from "#app/core/accounts/members/list.server.ts";
import type { MemberList } from "#app/core/accounts/members/member.ts";
import type { Note } from "#app/core/accounts/notes/note.ts";
import { notesOn } from "#app/core/accounts/notes/notes.server.ts";
import type { Catalog, CatalogFeature, PlanOrAddon } from "#app/core/catalog/catalog.ts";
import {
  type Entitlement,
  type FeatureAccess,
  periodAt,
} from "#app/core/entitlements/entitlement.ts";
import { type Trace, traceFeature } from "#app/core/entitlements/trace.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { type ActionableFinding, withRemedies } from "#app/features/drift/remedies.server.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { listOverrides } from "#app/features/overrides/list.server.ts";
import type { Override } from "#app/features/overrides/override.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { firstPage, MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { findings as findingRows } from "#db/schema/findings.ts";
import { changesIn } from "./changes.ts";
import type { LockoutFinding } from "./lockouts.ts";
import { type Lane, lanesOf } from "./spans.ts";
import type { Subject } from "./subject.server.ts";
import { loadTimeline, MAX_TIMELINE_ENTRIES } from "./timeline.server.ts";
import type { TimelineEntry } from "./timeline-entry.ts";
import { versionsUpTo } from "./versions.server.ts";

const OVERRIDES_SHOWN = 3;
const MAX_LOCKOUTS = 20;

export interface ExplainedFeature {
  feature: CatalogFeature;
  access: FeatureAccess;
  trace: Trace;
}

export interface Overview {
  accountId: string;
  moment: IsoTime;
  isPast: boolean;
  clockTime: IsoTime | null;
  features: ExplainedFeature[];
  offers: PlanOrAddon[];
  findings: ActionableFinding[];
  /** The newest of those in force. */
  overrides: Override[];
  lanes: Lane[];
  lockouts: Lane;
  timeline: TimelineEntry[];
  notes: Note[];
  members: MemberList;
}

export async function loadOverview(inspector: Inspector, subject: Subject): Promise<Overview> {
  const { accountId, catalog, version, orders, moment, past, clockTime } = subject;
  const accountIds = [accountId, ...(await placeholdersOf(inspector, accountId))];

  const [versions, notes, findings, overrides, members, lockouts] = await Promise.all([
    versionsUpTo(inspector, accountId, version?.version ?? 0, MAX_TIMELINE_ENTRIES + 1),
    notesOn(inspector, accountIds, past),
    past ? [] : unresolvedFindings(inspector, accountId),
    past ? [] : activeOverrides(inspector, accountId),
    membersOf(inspector, accountId),
    lockoutFindings(inspector, accountId),
  ]);
  const changes = changesIn(catalog, versions, moment);
  const hasOwnRecord = isAttached(inspector, catalog);

  return {
    accountId,
    moment: moment.toISOString(),
    isPast: past !== undefined,
    clockTime,
    features: version ? explainFeatures(catalog, version, moment) : [],
    offers: [...catalog.plans, ...catalog.addons],
    findings,
    overrides,
    ...lanesOf(catalog, orders, { versions, findings: lockouts, moment, hasOwnRecord }),
    timeline: await loadTimeline(inspector, subject, { accountIds, changes, notes }),
    notes,
    members,
  };
}

async function unresolvedFindings(
  inspector: Inspector,
  account: string,
): Promise<ActionableFinding[]> {
  const query = {
    ...firstPage(MAX_PAGE_SIZE),
    account,
    status: "unresolved",
    sort: "harm",
  } as const;
  const { data } = await listFindings(inspector, query);
  return data.length > 0 ? withRemedies(inspector, data) : [];
}

function lockoutFindings({ db }: Inspector, account: string): Promise<LockoutFinding[]> {
  const { accountId, kind, confirmed, values, onset, firstSeenAt, resolvedAt } = findingRows;
  return db
    .select({ kind, values, onset, firstSeenAt, resolvedAt })
    .from(findingRows)
    .where(
      and(eq(accountId, account), confirmed, inArray(kind, ["paid_but_locked", "gate_disagrees"])),
    )
    .orderBy(desc(firstSeenAt))
    .limit(MAX_LOCKOUTS);
}

async function activeOverrides(inspector: Inspector, account: string): Promise<Override[]> {
  const query = { ...firstPage(OVERRIDES_SHOWN), account, status: "active" } as const;
  return (await listOverrides(inspector, query)).data;
}

/** What staff did and wrote while a customer was unlinked belongs to its real account. */
async function placeholdersOf({ db }: Inspector, accountId: string): Promise<string[]> {
  const rows = await db
    .select({ id: accounts.id })
    .from(accounts)
    .where(eq(accounts.mergedInto, accountId));
  return rows.map(({ id }) => id);
}

function explainFeatures(catalog: Catalog, record: Entitlement, at: Date): ExplainedFeature[] {
  const { features } = periodAt(record.timeline, at);

  return catalog.features.flatMap((feature) => {
    const access = features[feature.key];
    return access ? { feature, access, trace: traceFeature(record.sources, feature, at) } : [];
  });
}
