import { extend } from "#app/features/bulk/actions/overrides.server.ts";
import type { Run } from "#app/features/bulk/run.ts";
import { listRuns } from "#app/features/bulk/runs.server.ts";
import { select } from "#app/features/bulk/selection.server.ts";
import { type ActionableFinding, withRemedies } from "#app/features/drift/remedies.server.ts";
import { listFindings, matching } from "#app/features/findings/list.server.ts";
import type { Stake } from "#app/features/findings/stake.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import { listUnconfirmedGroups } from "#app/features/findings/unconfirmed.server.ts";
import type { FindingFilters, UnconfirmedGroup } from "#app/features/findings/view.ts";
import type { Incident } from "#app/features/incidents/incident.ts";
import { openIncidents } from "#app/features/incidents/list.server.ts";
import { firstPage, type Page, type PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

const GROUPS_SHOWN = 20;
const RUNS_SHOWN = 5;

interface DriftLists {
  filters: FindingFilters;
  findings: Page<ActionableFinding>;
  groups: UnconfirmedGroup[];
  incidents: Incident[];
}

/** Among open findings, incidents and the unconfirmed stand apart in groups, unless asked for. */
export async function loadDriftLists(
  inspector: Inspector,
  paging: PageQuery,
  asked: FindingFilters,
): Promise<DriftLists> {
  // A group is confirmed whole, so it is never shown narrowed to one account.
  const hasGroups = asked.status === "open" && !asked.account && !asked.confirmed;
  const isUnfiltered =
    hasGroups && !(asked.kind || asked.severity || asked.incident) && asked.confirmed === undefined;
  const filters = {
    ...asked,
    ...(hasGroups && { confirmed: asked.confirmed ?? true }),
    ...(isUnfiltered && { incident: "none" }),
  };

  const [findings, groups, incidents] = await Promise.all([
    listActionable(inspector, { ...paging, ...filters }),
    hasGroups ? listUnconfirmedGroups(inspector, asked, GROUPS_SHOWN) : [],
    isUnfiltered ? openIncidents(inspector) : [],
  ]);
  return { filters, findings, groups, incidents };
}

export interface IncidentProgress {
  stakes: Stake[];
  /** The latest first. */
  runs: Run[];
  /** Unlocks that began while its findings lasted, and have yet to end. */
  unlocks: number;
}

export async function loadIncidentProgress(
  inspector: Inspector,
  incident: string,
): Promise<IncidentProgress> {
  const [{ stakes }, runs, unlocks] = await Promise.all([
    summariseFindings(inspector, matching({ incident })),
    listRuns(inspector, { ...firstPage(RUNS_SHOWN), incident }),
    select(inspector, extend, { incident }),
  ]);
  return { stakes, runs: runs.data, unlocks: unlocks.ok ? unlocks.value.selected : 0 };
}

/** While it is open, the accounts that are still affected. */
export async function loadIncidentLists(
  inspector: Inspector,
  { id, status }: Incident,
  paging: PageQuery,
  asked: FindingFilters,
): Promise<Pick<DriftLists, "filters" | "findings">> {
  const usual = { status: status === "open" ? "unresolved" : "all", sort: "harm" } as const;
  const filters = { ...usual, ...asked, incident: id };
  return { filters, findings: await listActionable(inspector, { ...paging, ...filters }) };
}

async function listActionable(
  inspector: Inspector,
  query: PageQuery & FindingFilters,
): Promise<Page<ActionableFinding>> {
  const { data, next } = await listFindings(inspector, query);
  return { data: await withRemedies(inspector, data), next };
}
