import { z } from "zod";
import { withAccountId } from "#app/core/accounts/find.server.ts";
import { auditEntry, auditFilters } from "#app/platform/audit/entry.ts";
import { currentHead, listAudit } from "#app/platform/audit/trail.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf, pageQuery } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint } from "./endpoint.ts";

export const AUDIT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/audit",
    summary: "List the audit trail",
    permission: "view",
    query: pageQuery.extend(auditFilters.shape),
    response: pageOf(auditEntry),
    handle: async ({ inspector, query }) =>
      succeed(await listAudit(inspector, await withAccountId(inspector, query))),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/audit/head",
    summary: "Read the head of the audit chain, to keep outside the database",
    permission: "view",
    response: z.object({ head: z.string().nullable() }),
    handle: async ({ inspector }) => succeed({ head: await currentHead(inspector) }),
  }),
];
