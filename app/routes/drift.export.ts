import { page } from "#app/console/route.server.ts";
import { driftPageFilters } from "#app/drift/page-query.ts";
import { exportFindings } from "#app/findings/export.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportFindings(inspector, actor, query(driftPageFilters)),
);
