import { exportAccounts } from "#app/core/accounts/search/export.server.ts";
import { listQuery } from "#app/core/accounts/search/list.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportAccounts(inspector, actor, query(listQuery)),
);
