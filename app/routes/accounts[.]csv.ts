import { page } from "#app/console/route.server.ts";
import { listAccounts, listQuery } from "#app/search/list.server.ts";
import { csvDownload } from "#app/values/csv-download.ts";
import { everyRow } from "#app/values/page.ts";

export const loader = page("view", ({ inspector, query }) => {
  const filters = query(listQuery);
  const rows = everyRow((next) => listAccounts(inspector, { ...filters, ...next }), filters.order);

  return csvDownload("accounts", rows, {
    id: ({ id }) => id,
    name: ({ name }) => name,
    email: ({ email }) => email,
    plan: ({ plan }) => plan,
    source: ({ source }) => source,
    stripe_status: ({ status }) => status,
    until: ({ until }) => until,
    first_seen: ({ createdAt }) => createdAt,
  });
});
