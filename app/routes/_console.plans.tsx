import type { MetaFunction } from "@remix-run/node";
import { useLoaderData, useNavigate } from "@remix-run/react";
import { Download, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { ChangeDialog } from "#app/pages/plans/components/change-dialog.tsx";
import { PlanMatrix } from "#app/pages/plans/components/plan-matrix.tsx";
import { StripeMapping } from "#app/pages/plans/components/stripe-mapping.tsx";
import { VersionsCard } from "#app/pages/plans/components/versions-card.tsx";
import {
  type PlansOverview,
  plansOverview,
  versionQuery,
} from "#app/pages/plans/overview.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Plans");

export const loader = page("view", async ({ inspector, query }) => ({
  overview: orThrow(await plansOverview(inspector, query(versionQuery).version)),
}));

export default function Plans(): ReactNode {
  const { overview } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Plans"
        description="What each plan gives. Every check is answered from these numbers."
        badges={overview && <Badge>Version {overview.version}</Badge>}
        actions={overview && <Actions {...overview} />}
      />
      {overview ? (
        <Catalogue {...overview} />
      ) : (
        <Card>
          <EmptyState
            title="There is no catalogue yet"
            description="Until your plans and features are saved, every check is denied."
            action={<LinkButton to="/setup">Go to set-up</LinkButton>}
          />
        </Card>
      )}
    </>
  );
}

function Actions({ version, inForce, source, versionInForce }: PlansOverview): ReactNode {
  const forbidden = useForbidden("editCatalog");
  const navigate = useNavigate();

  return (
    <>
      <LinkButton to={`/plans/inspector.yaml?version=${version}`} icon={Download} reloadDocument>
        Export
      </LinkButton>
      {inForce ? (
        <LinkButton to="/plans/edit" icon={Pencil} variant="primary" forbidden={forbidden}>
          Edit plans
        </LinkButton>
      ) : (
        <ChangeDialog
          label="Go back to this version"
          title={`Go back to version ${version}`}
          variant="primary"
          note={`Back to version ${version}`}
          values={{ text: source, basedOn: versionInForce }}
          onSuccess={() => navigate("/plans")}
        />
      )}
    </>
  );
}

function Catalogue(overview: PlansOverview): ReactNode {
  const { catalog, counts, policy, version, inForce, recomputing } = overview;
  const { features, plans, addons } = catalog;
  const planless = counts?.find(({ plan }) => plan === null)?.accounts ?? 0;
  const addedFeatures = features.filter(({ key }) =>
    addons.some((addon) => addon.features.includes(key) || Object.hasOwn(addon.limits, key)),
  );

  return (
    <>
      {!inForce && (
        <Callout
          tone="warning"
          title={`Version ${version} is not in force`}
          actions={<LinkButton to="/plans">See the one in force</LinkButton>}
        />
      )}
      {recomputing && (
        <Callout title="Accounts are being moved to this version">
          The API already answers from it. The counts below and the SQL view follow shortly.
        </Callout>
      )}
      <Card flush title="What each plan gives">
        <PlanMatrix label="Plans" features={features} offers={plans} />
      </Card>
      {addedFeatures.length > 0 && (
        <Card flush title="What each add-on adds">
          <PlanMatrix additive label="Add-ons" features={addedFeatures} offers={addons} />
        </Card>
      )}
      <Card
        flush
        title="How Stripe maps to plans"
        description={
          planless > 0 && `Not counted here: ${plural(planless, "account")} with no plan.`
        }
      >
        <StripeMapping catalog={catalog} purchases={overview.purchases} counts={counts} />
      </Card>
      <Card title="Policy">
        <Facts items={policy} />
      </Card>
      <VersionsCard {...overview} />
    </>
  );
}
