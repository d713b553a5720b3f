import { z } from "zod";
import { withAccountId } from "#app/accounts/find.server.ts";
import { auditFilters } from "#app/audit/entry.ts";
import { EXPORT_FORMATS, EXPORT_TYPES, exportAudit } from "#app/audit/export.server.ts";
import { orThrow, page } from "#app/console/route.server.ts";
import { download } from "#app/values/csv-download.ts";
import { parseInput } from "#app/values/outcome.ts";

export const loader = page("view", async ({ inspector, actor, params, query }) => {
  const { format } = orThrow(parseInput(z.object({ format: z.enum(EXPORT_FORMATS) }), params));
  const filters = await withAccountId(inspector, query(auditFilters));

  const lines = await exportAudit(inspector, actor, { ...filters, format });
  return download(`audit.${format}`, EXPORT_TYPES[format], lines);
});
