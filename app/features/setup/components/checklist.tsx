import { BellRing, Circle, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { ScanButton, ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { Badge } from "#app/platform/ui/badge.tsx";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { isLoopback } from "../checks/endpoint.ts";
import type { FirstRun } from "../first-run.server.ts";
import { DraftDialog } from "./draft-dialog.tsx";

interface Step {
  title: string;
  isDone: boolean;
  isOptional?: boolean;
  text: string;
  action?: ReactNode;
  detail?: ReactNode;
}

export function Checklist(run: FirstRun): ReactNode {
  const steps: Step[] = [
    { title: "Make the first admin", isDone: true, text: "Invite the others on the Staff page." },
    importStep(run),
    productStep(run),
    catalogStep(run),
    reportStep(run),
    webhookStep(run),
    alertStep(run),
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

const importStep = ({ imported, scans }: FirstRun): Step => ({
  title: "Import from Stripe",
  isDone: imported !== null,
  text: imported
    ? `Read ${plural(imported.subscriptions, "subscription")} of ${plural(imported.customers, "customer")}.`
    : "This starts by itself, and goes on while you take the next steps.",
  detail: !imported && <ScanStatus overview={scans} />,
});

const catalogStep = ({ scans, catalogPath }: FirstRun): Step => ({
  title: "Describe your plans",
  isDone: scans.hasCatalog,
  text: scans.hasCatalog
    ? "inspector.yaml is in force. A fresh draft shows what Stripe has now."
    : `This file says what each price unlocks. Draft it, save it as ${catalogPath}, and restart.`,
  action: <DraftDialog isNext={!scans.hasCatalog} />,
});

function productStep({ scans, hasProductUrl }: FirstRun): Step {
  const toDo = hasProductUrl
    ? "PRODUCT_DATABASE_URL is set. Now inspector.yaml needs a product section: a fresh draft includes one."
    : "Scans then find payers who are locked out. Set PRODUCT_DATABASE_URL to a read-only role and restart: the draft then includes a query.";

  return {
    title: "Attach your product's database",
    isDone: scans.hasProduct,
    isOptional: true,
    text: scans.hasProduct ? "Scans compare its rows with Stripe." : toDo,
  };
}

function reportStep({ hasDriftReport, imported, scans }: FirstRun): Step {
  const step = { title: "Get the first drift report", isDone: hasDriftReport };

  if (hasDriftReport) {
    const action = (
      <LinkButton to="/drift" size="sm">
        Open the report
      </LinkButton>
    );
    return { ...step, text: "It lists what differs, the most harmful first.", action };
  }
  if (!imported || !scans.hasCatalog) {
    return { ...step, text: "This needs the import and your plans." };
  }

  return {
    ...step,
    text: "A scan compares Stripe, our records and your product.",
    action: !scans.running && <ScanButton />,
    detail: <ScanStatus overview={scans} />,
  };
}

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

function StepRow({ title, isDone, isOptional, text, action, detail }: Step): ReactNode {
  const Icon = isDone ? CircleCheck : Circle;

  return (
    <li className="flex gap-3 px-4 py-3.5 sm:px-5">
      <Icon
        role="img"
        aria-label={isDone ? "Done" : "To do"}
        className={`mt-0.5 size-5 shrink-0 ${isDone ? "text-success" : "text-muted"}`}
      />
      <div className="min-w-0 flex-1 space-y-3">
        <div className="flex flex-wrap items-center gap-x-6 gap-y-2">
          <div className="wrap-anywhere min-w-0 flex-1 basis-64">
            <h3 className="font-medium">
              {title} {isOptional && <Badge>Optional</Badge>}
            </h3>
            <p className="text-muted">{text}</p>
          </div>
          {action}
        </div>
        {detail}
      </div>
    </li>
  );
}
