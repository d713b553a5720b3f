import { exportCatalog, versionQuery } from "#app/pages/plans/overview.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", async ({ inspector, actor, query }) =>
  orThrow(await exportCatalog(inspector, actor, query(versionQuery).version)),
);
