import { useLoaderData, useSearchParams } from "@remix-run/react";
import type { ReactNode } from "react";
import { ChangeCard } from "#app/pages/account/components/change-card.tsx";
import { historyQuery, loadHistory } from "#app/pages/account/history.server.ts";
import { loadSubject } from "#app/pages/account/subject.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";

export const loader = page("view", async ({ inspector, params, query }) => {
  const { at, version } = query(historyQuery);
  const subject = orThrow(await loadSubject(inspector, params.id, at));
  return { accountId: subject.accountId, ...(await loadHistory(inspector, subject, version)) };
});

export default function History(): ReactNode {
  const { accountId, changes, older } = useLoaderData<typeof loader>();
  const [params] = useSearchParams();
  const olderPage = new URLSearchParams({ ...Object.fromEntries(params), version: String(older) });

  return (
    <>
      {changes.length === 0 && (
        <Card>
          <EmptyState title="No changes by this time" />
        </Card>
      )}
      {changes.map((change) => (
        <ChangeCard key={`${change.version} ${change.at}`} accountId={accountId} change={change} />
      ))}
      {older && (
        <div>
          <LinkButton to={`?${olderPage}`}>Older changes</LinkButton>
        </div>
      )}
    </>
  );
}
