import { exportDecisions } from "#app/features/decisions/export.server.ts";
import { decisionsQuery } from "#app/features/decisions/list.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportDecisions(inspector, actor, query(decisionsQuery)),
);
