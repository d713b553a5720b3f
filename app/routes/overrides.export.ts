import { exportOverrides } from "#app/features/overrides/export.server.ts";
import { overridesPageQuery } from "#app/features/overrides/page-query.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportOverrides(inspector, actor, query(overridesPageQuery)),
);
