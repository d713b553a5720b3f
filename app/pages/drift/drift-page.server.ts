import { type ActionableFinding, withRemedies } from "#app/features/drift/remedies.server.ts";
import { listFindings, matching } from "#app/features/findings/list.server.ts";
import type { Stake } from "#app/features/findings/stake.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import { listUnconfirmedGroups } from "#app/features/findings/unconfirmed.server.ts";
import type { FindingFilters, UnconfirmedGroup } from "#app/features/findings/view.ts";
import type { Incident } from "#app/features/incidents/incident.ts";
import { openIncidents } from "#app/features/incidents/list.server.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

const GROUPS_SHOWN = 20;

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

/** While it is open, the accounts that are still affected. */
export async function loadIncidentLists(
  inspector: Inspector,
  { id, status }: Incident,
  paging: PageQuery,
  asked: FindingFilters,
): Promise<Pick<DriftLists, "filters" | "findings"> & { stakes: Stake[] }> {
  const usual = { status: status === "open" ? "unresolved" : "all", sort: "harm" } as const;
  const filters = { ...usual, ...asked, incident: id };

  const [findings, { stakes }] = await Promise.all([
    listActionable(inspector, { ...paging, ...filters }),
    summariseFindings(inspector, matching({ incident: id })),
  ]);
  return { filters, findings, stakes };
}

async function listActionable(
  inspector: Inspector,
  query: PageQuery & FindingFilters,
): Promise<Page<ActionableFinding>> {
  const { data, next } = await listFindings(inspector, query);
  return { data: await withRemedies(inspector, data), next };
}
