import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DecisionsTable } from "#app/features/decisions/components/decisions-table.tsx";
import { decisionsQuery, listDecisions } from "#app/features/decisions/list.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";

export const loader = page("view", async ({ inspector, params, query }) => {
  const { accountId: account } = orThrow(await requireAccount(inspector, params.id ?? ""));

  return {
    account,
    features: (await catalogInForce(inspector)).features,
    page: await listDecisions(inspector, { ...query(decisionsQuery), account }),
  };
});

export default function AccountDecisions(): ReactNode {
  return <DecisionsTable {...useLoaderData<typeof loader>()} />;
}
