import { exportFindings } from "#app/features/findings/export.server.ts";
import { driftPageFilters } from "#app/pages/drift/page-query.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportFindings(inspector, actor, query(driftPageFilters)),
);
