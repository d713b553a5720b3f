import { RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { describeAgreement } from "#app/core/product-db/agreement.ts";
import type { Comparison } from "#app/features/setup/learn/judge.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { TrialView } from "../../trial.server.ts";
import { useAnswer } from "../use-answer.ts";
import { useEditor } from "./use-editor.ts";
import { statusInWords } from "./words-card.tsx";

/** The mapping as it is on the page, saved or not, held against Stripe. */
export function TrialCard(): ReactNode {
  const { text } = useEditor();
  const [tried, setTried] = useState(text);
  const { value, problem, isPending, ask } = useAnswer<TrialView>("/plans/edit", "trial", { text });
  const isStale = tried !== text;

  function tryAgain(): void {
    setTried(text);
    ask({ text });
  }

  return (
    <Card
      flush
      title="Sample accounts, side by side"
      description="From Stripe's newest subscriptions. The report then checks every account."
      actions={
        <Button icon={RefreshCw} size="sm" disabled={isPending} onClick={tryAgain}>
          Try again
        </Button>
      }
    >
      <div role="status" className="p-4 sm:px-5">
        {isPending && <p className="text-muted">Comparing your app with Stripe…</p>}
        {!isPending && isStale && (
          <Callout title="You have made changes since this trial">
            Try again to see their effect.
          </Callout>
        )}
        {!isPending && !isStale && problem && (
          <Callout tone="danger" title="The mapping could not be tried">
            {withCode(problem)}
          </Callout>
        )}
        {!isPending && !isStale && value && <Verdict {...value} />}
      </div>
      {!isPending && value && value.samples.length > 0 && (
        <div className="border-t">
          <DataTable
            embedded
            label="Sample accounts"
            rows={value.samples}
            columns={COLUMNS}
            rowId={({ accountId }) => accountId}
          />
        </div>
      )}
    </Card>
  );
}

function Verdict({ agreement, problem }: TrialView): ReactNode {
  if (problem) {
    return (
      <Callout tone="danger" title="This mapping is probably wrong">
        {withCode(problem)} Correct the words or the query below, and try again.
      </Callout>
    );
  }
  if (agreement.compared === 0) {
    return (
      <Callout tone="warning" title="There was nothing to compare">
        Stripe has sold nothing to these accounts, so the mapping is untested.
      </Callout>
    );
  }
  return (
    <Callout tone="success" title={`This mapping ${describeAgreement(agreement)}`}>
      {agreement.agreeing < agreement.compared &&
        "Look up one that differs in your app. If it really is as shown here, you have found a fault."}
    </Callout>
  );
}

function resultOf({ agrees, isFound, isOpen, kinds }: Comparison): { label: string; tone: Tone } {
  if (agrees) return { label: "Access agrees", tone: "success" };
  if (!isFound) return { label: "No account found", tone: "warning" };
  if (isOpen === null) return { label: "Cannot tell", tone: "warning" };

  const label = kinds.includes("paid_but_locked") ? "Paid but locked" : "Access without payment";
  return { label, tone: "danger" };
}

function accessInApp({ app, isFound, isOpen }: Comparison): string {
  if (!isFound) return "Nothing";
  return app.plan ?? (isOpen === null ? "Not known" : "No paid access");
}

function Lines({ first, second }: { first: string; second: ReactNode }): ReactNode {
  return (
    <div className="wrap-anywhere">
      <p>{first}</p>
      <p className="text-[13px] text-muted empty:hidden">{second}</p>
    </div>
  );
}

const COLUMNS: Column<Comparison>[] = [
  {
    id: "account",
    header: "Account",
    cell: ({ accountId, name }) => <Lines first={name ?? accountId} second={name && accountId} />,
  },
  {
    id: "stripe",
    header: "In Stripe",
    cell: ({ stripe: { plan, status } }) => (
      <Lines first={plan ?? "No paid plan"} second={status && statusInWords(status)} />
    ),
  },
  {
    id: "app",
    header: "In your app",
    cell(sample) {
      const stored = [sample.app.word, sample.app.status].filter(Boolean).join(", ");
      return <Lines first={accessInApp(sample)} second={stored && `Read from: ${stored}`} />;
    },
  },
  {
    id: "result",
    header: "Result",
    cell(sample) {
      const { label, tone } = resultOf(sample);
      return <Badge tone={tone}>{label}</Badge>;
    },
  },
];
