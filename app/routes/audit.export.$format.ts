import { z } from "zod";
import { withAccountId } from "#app/core/accounts/find.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { auditFilters } from "#app/platform/audit/entry.ts";
import { EXPORT_FORMATS, EXPORT_TYPES, exportAudit } from "#app/platform/audit/export.server.ts";
import { download } from "#app/platform/lib/csv-download.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";

export const loader = page("view", async ({ inspector, actor, params, query }) => {
  const { format } = orThrow(parseInput(z.object({ format: z.enum(EXPORT_FORMATS) }), params));
  const filters = await withAccountId(inspector, query(auditFilters));

  const lines = await exportAudit(inspector, actor, { ...filters, format });
  return download(`audit.${format}`, EXPORT_TYPES[format], lines);
});
