import type { ReactNode } from "react";
import { FINDING_KINDS, titleOfFinding } from "#app/features/findings/finding.ts";
import type { UnconfirmedGroup } from "#app/features/findings/view.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { ConfirmDialog } from "./confirm-dialog.tsx";

export function UnconfirmedGroups({ groups }: { groups: readonly UnconfirmedGroup[] }): ReactNode {
  if (groups.length === 0) return null;

  return (
    <Card
      title="Unconfirmed"
      description="These may have an innocent cause, such as a lifetime deal, a gift or a pause. They count as faults only once you confirm them."
      flush
    >
      <ul aria-label="Groups of unconfirmed findings" className="divide-y">
        {groups.map((group) => (
          <Group key={`${group.kind} ${group.value}`} {...group} />
        ))}
      </ul>
    </Card>
  );
}

function Group({ kind, value, edit, count }: UnconfirmedGroup): ReactNode {
  const accounts = plural(count, "account");

  return (
    <li className="flex flex-wrap items-start gap-x-4 gap-y-2 px-4 py-3.5 sm:px-5">
      <div className="wrap-anywhere min-w-0 flex-1 basis-72 space-y-0.5">
        <p>
          <span className="font-semibold">
            {accounts} with <code className="rounded bg-neutral-soft px-1">{value}</code>
          </span>{" "}
          · {titleOfFinding({ kind, confirmed: false })}
        </p>
        <p className="text-muted">
          {edit
            .split("`")
            .map((part, index) => (index % 2 === 0 ? part : <code key={index}>{part}</code>))}
        </p>
      </div>
      <div className="flex flex-wrap items-center gap-1.5">
        <LinkButton to={`?${new URLSearchParams({ confirmed: "false", kind, value })}`} size="sm">
          Review
        </LinkButton>
        <ConfirmDialog
          intent="confirmGroup"
          values={{ kind, value }}
          label={count === 1 ? "Confirm as a fault" : `Confirm ${formatCount(count)} as faults`}
          title={`Confirm ${plural(count, "fault")}`}
          what={`${FINDING_KINDS[kind].label}, on ${accounts} with "${value}".`}
        />
      </div>
    </li>
  );
}
