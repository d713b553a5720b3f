import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { TraceView } from "#app/core/entitlements/components/trace-view.tsx";
import { AnswerBadges, isMismatch } from "#app/features/decisions/components/answer-badges.tsx";
import { DecisionFacts } from "#app/features/decisions/components/decision-facts.tsx";
import { explainDecision } from "#app/features/decisions/explain.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Decision");

export const loader = page("view", async ({ inspector, params }) =>
  orThrow(await explainDecision(inspector, params.id ?? "")),
);

export default function DecisionPage(): ReactNode {
  const explained = useLoaderData<typeof loader>();
  const { decision, featureName, trace, offers } = explained;
  const { account, allowed, at, gate } = decision;

  return (
    <>
      <PageHeader
        back={{ to: "/decisions", label: "Decisions" }}
        title={`${featureName} for ${account}`}
        badges={<AnswerBadges decision={decision} />}
        description={<Time value={at} />}
        actions={
          decision.version > 0 && (
            <LinkButton to={`${accountPath(account)}?at=${at}`} icon={History}>
              View the account at that time
            </LinkButton>
          )
        }
      />
      {isMismatch(decision) && (
        <Callout tone="warning" title={`The ${gate} gate ${allowed ? "allowed" : "denied"} this`}>
          The product decided by itself. The entitlement of that moment would have{" "}
          {allowed ? "denied" : "allowed"} it.
        </Callout>
      )}
      <DecisionFacts {...explained} />
      {trace && (
        <Card title="Trace" description="Everything that bore on this feature at that moment.">
          <TraceView trace={trace} offers={offers} />
        </Card>
      )}
    </>
  );
}
