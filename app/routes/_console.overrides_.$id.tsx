import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { orThrow, page } from "#app/console/route.server.ts";
import { OVERRIDE_COLUMNS } from "#app/overrides/components/columns.tsx";
import { OverrideActions } from "#app/overrides/components/override-actions.tsx";
import { OUTLOOK_LOOKS, OverrideBadges } from "#app/overrides/components/override-badges.tsx";
import { OverrideFacts } from "#app/overrides/components/override-facts.tsx";
import { overridePath } from "#app/overrides/paths.ts";
import { reviewOverride } from "#app/overrides/review.server.ts";
import { LinkButton } from "#app/ui/button.tsx";
import { Callout } from "#app/ui/callout.tsx";
import { Card } from "#app/ui/card.tsx";
import { DataTable } from "#app/ui/data-table.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { Time } from "#app/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Override");

export const loader = page("view", async ({ inspector, actor, params }) =>
  orThrow(await reviewOverride(inspector, actor, params.id ?? "")),
);

const UNSORTED_COLUMNS = OVERRIDE_COLUMNS.map((column) => ({ ...column, sortable: false }));

export default function OverridePage(): ReactNode {
  const { override, extensions } = useLoaderData<typeof loader>();
  const outlook = override.outlook && OUTLOOK_LOOKS[override.outlook];
  const successor = extensions.find(({ approvedAt }) => approvedAt);

  return (
    <>
      <PageHeader
        back={{ to: "/overrides", label: "Overrides" }}
        title={override.description}
        description={`For ${override.accountName ?? override.account}`}
        badges={<OverrideBadges {...override} outlook={null} />}
        actions={<OverrideActions override={override} />}
      />
      {successor && (
        <Callout
          title="An extension took its place"
          actions={
            <LinkButton to={overridePath(successor.id)} size="sm">
              Open the extension
            </LinkButton>
          }
        >
          It moved the expiry to <Time value={successor.expiresAt} />.
        </Callout>
      )}
      {outlook && (
        <Callout tone={outlook.tone} title={outlook.label}>
          {outlook.meaning}
        </Callout>
      )}
      <Card>
        <OverrideFacts override={override} />
      </Card>
      {extensions.length > 0 && (
        <Card title="Extensions" flush>
          <DataTable
            label="Extensions"
            rows={extensions}
            columns={UNSORTED_COLUMNS}
            rowId={({ id }) => id}
            embedded
          />
        </Card>
      )}
    </>
  );
}
