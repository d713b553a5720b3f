import { exportMoney } from "#app/features/findings/export.server.ts";
import { moneyQuery } from "#app/pages/drift/page-query.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportMoney(inspector, actor, query(moneyQuery).days),
);
