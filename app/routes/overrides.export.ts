import { page } from "#app/console/route.server.ts";
import { exportOverrides } from "#app/overrides/export.server.ts";
import { overridesPageQuery } from "#app/overrides/page-query.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportOverrides(inspector, actor, query(overridesPageQuery)),
);
