import { page } from "#app/console/route.server.ts";
import { eventFilters } from "#app/webhooks/event.ts";
import { exportEvents } from "#app/webhooks/export.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportEvents(inspector, actor, query(eventFilters)),
);
