import { page } from "#app/console/route.server.ts";
import { exportAccounts } from "#app/search/export.server.ts";
import { listQuery } from "#app/search/list.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportAccounts(inspector, actor, query(listQuery)),
);
