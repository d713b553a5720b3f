import type { ReactNode } from "react";
import { type AccessTally, describeTally } from "#app/features/drift/repair/row-outcome.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Progress } from "#app/platform/ui/progress.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { leftOver, OUTCOMES, type Run } from "../run.ts";
import { ABOUT, describeCounts, labelOf } from "../words.ts";
import { BulkDialog } from "./bulk-dialog.tsx";

interface RunSummaryProps {
  run: Serialized<Run>;
  access: AccessTally;
}

/** Progress while it runs. Afterwards what came of it, and what the customers now have. */
export function RunSummary({ run, access }: RunSummaryProps): ReactNode {
  const { action, status, accounts, finished, counts, whyCanceled } = run;

  if (status === "running") {
    return (
      <Card>
        <Progress label="Accounts finished" value={finished} max={accounts} />
        <p className="mt-3 text-muted">
          {describeCounts(run)} It carries on if you leave this page.
        </p>
      </Card>
    );
  }

  const isAllWell = counts.done + counts.unchanged === accounts;
  const others = OUTCOMES.filter((outcome) => outcome !== "done" && counts[outcome] > 0);

  return (
    <Callout
      role="status"
      tone={isAllWell ? "success" : "warning"}
      title={`${ABOUT[action].done}: ${formatCount(counts.done)} of ${plural(accounts, "account")}`}
      actions={
        <>
          {others.map((outcome) => (
            <LinkButton key={outcome} to={`?outcome=${outcome}`} size="sm">
              {labelOf(action, outcome)}: {formatCount(counts[outcome])}
            </LinkButton>
          ))}
          {leftOver(run) > 0 && (
            <BulkDialog
              action={action}
              target={{ retry: run.id }}
              label={`Run again for ${plural(leftOver(run), "account")}`}
              reason={run.reason}
              size="sm"
              variant="primary"
            />
          )}
        </>
      }
    >
      {describeTally(access)}{" "}
      {whyCanceled && `${whyCanceled} Not reached: ${formatCount(accounts - finished)}. `}
      {counts.requested > 0 && "An admin can approve the requests together, on Overrides. "}
      {counts.failed > 0 && "Those that failed were tried three times."}
    </Callout>
  );
}
