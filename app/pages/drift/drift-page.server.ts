import { type ActionableFinding, withRemedies } from "#app/features/drift/remedies.server.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import { listUnconfirmedGroups } from "#app/features/findings/unconfirmed.server.ts";
import type { FindingFilters, UnconfirmedGroup } from "#app/features/findings/view.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

const GROUPS_SHOWN = 20;

interface DriftLists {
  filters: FindingFilters;
  findings: Page<ActionableFinding>;
  groups: UnconfirmedGroup[];
}

/** Among open findings, the unconfirmed stand apart in groups, unless they are asked for. */
export async function loadDriftLists(
  inspector: Inspector,
  paging: PageQuery,
  asked: FindingFilters,
): Promise<DriftLists> {
  // A group is confirmed whole, so it is never shown narrowed to one account.
  const hasGroups = asked.status === "open" && !asked.account && !asked.confirmed;
  const filters = hasGroups ? { ...asked, confirmed: asked.confirmed ?? true } : asked;

  const [listed, groups] = await Promise.all([
    listFindings(inspector, { ...paging, ...filters }),
    hasGroups ? listUnconfirmedGroups(inspector, asked, GROUPS_SHOWN) : [],
  ]);

  const findings = { ...listed, data: await withRemedies(inspector, listed.data) };
  return { filters, findings, groups };
}
