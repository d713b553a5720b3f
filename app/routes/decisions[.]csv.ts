import { page } from "#app/console/route.server.ts";
import { exportDecisions } from "#app/decisions/export.server.ts";
import { decisionsQuery } from "#app/decisions/list.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportDecisions(inspector, actor, query(decisionsQuery)),
);
