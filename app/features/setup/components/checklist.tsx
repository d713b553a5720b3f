import { BellRing } from "lucide-react";
import type { ReactNode } from "react";
import { ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { isLoopback } from "../checks/endpoint.ts";
import type { FirstRun } from "../first-run.server.ts";
import type { Report } from "../report.server.ts";
import { mappingStep, plansStep, reportStep, unlocksStep } from "./catalog-steps.tsx";
import { type Step, StepRow } from "./step.tsx";

export function Checklist({ run, report }: { run: FirstRun; report: Report }): ReactNode {
  const steps: Step[] = [
    { title: "Make the first admin", isDone: true, text: "Invite the others on the Staff page." },
    importStep(run),
    plansStep(run),
    mappingStep(run, report),
    reportStep(run, report),
    webhookStep(run),
    alertStep(run),
    unlocksStep(run, report),
  ];
  const needed = steps.filter(({ isOptional }) => !isOptional);
  const done = needed.filter(({ isDone }) => isDone);

  return (
    <Card title="First run" description={`${done.length} of ${needed.length} steps done.`} flush>
      <ol className="divide-y">
        {steps.map((step) => (
          <StepRow key={step.title} {...step} />
        ))}
      </ol>
    </Card>
  );
}

const importStep = ({ imported, catalog, scans }: FirstRun): Step => ({
  title: "Import from Stripe",
  isDone: imported !== null,
  text: imported
    ? `Read ${plural(imported.subscriptions, "subscription")} of ${plural(imported.customers, "customer")}.`
    : "This starts by itself, and goes on while you take the next steps.",
  // With a catalogue, the import is the first report, and that step shows it.
  detail: !imported && !catalog && <ScanStatus overview={scans} />,
});

function webhookStep({ hasDelivery, endpoint: { url, events, hasSecret } }: FirstRun): Step {
  const step = { title: "Receive Stripe's webhooks", isDone: hasDelivery };
  if (hasDelivery) return { ...step, text: "A signed event has been delivered." };

  const then = hasSecret
    ? "The signing secret is set, so this is done when the first event arrives."
    : "Then set STRIPE_WEBHOOK_SECRET to its signing secret, and restart. Until then, changes arrive up to an hour late.";

  if (isLoopback(url)) {
    return {
      ...step,
      text: `Stripe cannot reach this machine, so set PUBLIC_URL or run Stripe's forwarder. ${then}`,
      detail: <CodeBlock label="Forwarder" code={`stripe listen --forward-to ${url}`} />,
    };
  }

  return {
    ...step,
    text: `Add this endpoint in Stripe. ${then}`,
    detail: (
      <>
        <CodeBlock label="Endpoint address" code={url} />
        <CodeBlock label="Events to send, and no others" code={events.join(", ")} />
      </>
    ),
  };
}

const alertStep = ({ hasAlerts }: FirstRun): Step => ({
  title: "Turn on alerts",
  isDone: hasAlerts,
  isOptional: true,
  text: hasAlerts
    ? "You hear of locked payers, failing events and waiting approvals."
    : "Set SLACK_WEBHOOK_URL or ALERT_WEBHOOK_URL to hear of locked payers and failing events.",
  action: hasAlerts && <TestAlertButton />,
});

function TestAlertButton(): ReactNode {
  return (
    <ActionButton
      intent="testAlert"
      icon={BellRing}
      size="sm"
      forbidden={useForbidden("configure")}
    >
      Send a test alert
    </ActionButton>
  );
}
