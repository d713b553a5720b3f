import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import { plural } from "#app/platform/lib/text.ts";

export function FirstReport({ kinds, unconfirmed }: FindingSummary): ReactNode {
  return (
    <>
      <ul aria-label="What the report found" className="divide-y rounded-lg border empty:hidden">
        {kinds.map(({ kind, count, stakes }) => (
          <li key={kind} className="flex flex-wrap items-baseline gap-x-3 px-3 py-2">
            <Link to={`/drift?kind=${kind}`} className="link font-medium">
              {FINDING_KINDS[kind].label}
            </Link>
            <span className="flex-1">{plural(count, "finding")}</span>
            <span className="text-muted">{stakes.map(describeStake).join(", ")}</span>
          </li>
        ))}
      </ul>
      {unconfirmed > 0 && (
        <p className="text-muted">
          {plural(unconfirmed, "difference is", "differences are")} not confirmed, and only you can
          say whether anything is wrong.
        </p>
      )}
    </>
  );
}
