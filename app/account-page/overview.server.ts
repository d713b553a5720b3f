import { eq } from "drizzle-orm";
import type { Catalog, CatalogFeature, Offer } from "#app/catalog/catalog.ts";
import { type Entitlement, type FeatureAccess, periodAt } from "#app/entitlements/entitlement.ts";
import { type Trace, traceFeature } from "#app/entitlements/trace.ts";
import type { Note } from "#app/notes/note.ts";
import { notesOn } from "#app/notes/notes.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { IsoTime } from "#app/values/instants.ts";
import { accounts } from "#db/schema/accounts.ts";
import { changesIn } from "./changes.ts";
import type { Happening } from "./happening.ts";
import { type Lane, lanesOf } from "./spans.ts";
import type { Subject } from "./subject.server.ts";
import { loadTimeline, MOST_HAPPENINGS } from "./timeline.server.ts";
import { versionsUpTo } from "./versions.server.ts";

export interface ExplainedFeature {
  feature: CatalogFeature;
  access: FeatureAccess;
  trace: Trace;
}

export interface Overview {
  accountId: string;
  version: number;
  moment: IsoTime;
  isPast: boolean;
  features: ExplainedFeature[];
  offers: Offer[];
  lanes: Lane[];
  timeline: Happening[];
  notes: Note[];
}

export async function loadOverview(inspector: Inspector, subject: Subject): Promise<Overview> {
  const { accountId, catalog, version, customers, moment, past } = subject;
  const accountIds = [accountId, ...(await standInsOf(inspector, accountId))];

  const [versions, notes] = await Promise.all([
    versionsUpTo(inspector, accountId, version?.version ?? 0, MOST_HAPPENINGS + 1),
    notesOn(inspector, accountIds, past),
  ]);
  const changes = changesIn(catalog, versions, moment);
  const subscriptions = customers.flatMap((customer) => customer.subscriptions);

  return {
    accountId,
    version: version?.version ?? 0,
    moment: moment.toISOString(),
    isPast: past !== undefined,
    features: version ? explainFeatures(catalog, version, moment) : [],
    offers: [...catalog.plans, ...catalog.addons],
    lanes: lanesOf(catalog, subscriptions, versions),
    timeline: await loadTimeline(inspector, subject, { accountIds, changes, notes }),
    notes,
  };
}

/** What staff did and wrote while a customer was unlinked belongs to its real account. */
async function standInsOf({ db }: Inspector, accountId: string): Promise<string[]> {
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
