import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { OVERRIDE_COLUMNS } from "#app/features/overrides/components/columns.tsx";
import { OverrideActions } from "#app/features/overrides/components/override-actions.tsx";
import {
  OUTLOOK_STYLES,
  OverrideBadges,
} from "#app/features/overrides/components/override-badges.tsx";
import { OverrideFacts } from "#app/features/overrides/components/override-facts.tsx";
import { overridePath } from "#app/features/overrides/paths.ts";
import { reviewOverride } from "#app/features/overrides/review.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Override");

export const loader = page("view", async ({ inspector, actor, params }) =>
  orThrow(await reviewOverride(inspector, actor, params.id ?? "")),
);

const UNSORTED_COLUMNS = OVERRIDE_COLUMNS.map((column) => ({ ...column, sortable: false }));

export default function OverridePage(): ReactNode {
  const { override, extensions } = useLoaderData<typeof loader>();
  const outlook = override.outlook && OUTLOOK_STYLES[override.outlook];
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
