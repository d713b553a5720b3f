import { eventFilters } from "#app/features/webhooks/event.ts";
import { exportEvents } from "#app/features/webhooks/export.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  exportEvents(inspector, actor, query(eventFilters)),
);
