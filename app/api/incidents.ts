import { incidentFilters, incidentView } from "#app/features/incidents/incident.ts";
import { findIncident, listIncidents } from "#app/features/incidents/list.server.ts";
import { viewOf } from "#app/features/incidents/words.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const INCIDENT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/incidents",
    summary: "List incidents: findings that share a cause and a start",
    permission: "view",
    query: pageQuery.extend(incidentFilters.shape),
    response: pageOf(incidentView),
    async handle({ inspector, query }) {
      const { data, next } = await listIncidents(inspector, query);
      return succeed({ data: data.map(viewOf), next });
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/incidents/:id",
    summary: "Read an incident",
    permission: "view",
    params: idParams,
    response: incidentView,
    async handle({ inspector, params }) {
      const found = await findIncident(inspector, params.id);
      return found.ok ? succeed(viewOf(found.value)) : found;
    },
  }),
];
