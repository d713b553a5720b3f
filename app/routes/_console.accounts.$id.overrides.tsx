import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { OVERRIDE_COLUMNS } from "#app/features/overrides/components/columns.tsx";
import { sortedPageQuery } from "#app/features/overrides/page-query.ts";
import { reviewOverrides } from "#app/features/overrides/review.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { DataTable } from "#app/platform/ui/data-table.tsx";

export const loader = page("view", async ({ inspector, actor, params, query }) => {
  const { accountId } = orThrow(await requireAccount(inspector, params.id ?? ""));
  const wanted = { ...query(sortedPageQuery), account: accountId };
  return { overrides: await reviewOverrides(inspector, actor, wanted) };
});

export default function AccountOverrides(): ReactNode {
  const { overrides } = useLoaderData<typeof loader>();

  return (
    <DataTable
      label="Overrides"
      page={overrides}
      columns={OVERRIDE_COLUMNS}
      rowId={({ id }) => id}
      defaultSort={{ sort: "createdAt", order: "desc" }}
      empty={{ title: "This account has never had an override" }}
    />
  );
}
