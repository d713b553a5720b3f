import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/accounts/paths.ts";
import { orThrow, page } from "#app/console/route.server.ts";
import { AnswerBadges, isMismatch } from "#app/decisions/components/answer-badges.tsx";
import { DecisionFacts } from "#app/decisions/components/decision-facts.tsx";
import { explainDecision } from "#app/decisions/explain.server.ts";
import { TraceView } from "#app/entitlements/components/trace-view.tsx";
import { LinkButton } from "#app/ui/button.tsx";
import { Callout } from "#app/ui/callout.tsx";
import { Card } from "#app/ui/card.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { Time } from "#app/ui/time.tsx";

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
