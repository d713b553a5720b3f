import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { titleOfFinding } from "../finding.ts";
import { describeStake } from "../stake.ts";
import type { FindingView } from "../view.ts";
import { FindingBadge } from "./finding-badges.tsx";

/** For a flush `Card`. The caller says what an empty list means. */
export function FindingList({ findings }: { findings: readonly FindingView[] }): ReactNode {
  return (
    <ul aria-label="Findings" className="divide-y">
      {findings.map((finding) => (
        <li key={finding.id} className="wrap-anywhere space-y-0.5 px-4 py-3.5 sm:px-5">
          <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
            <FindingBadge finding={finding} />
            <span className="font-semibold">{titleOfFinding(finding)}</span>
            <Link to={accountPath(finding.account)} title={finding.account} className="link">
              {finding.accountName ?? finding.account}
            </Link>
          </p>
          <FindingStory finding={finding} />
        </li>
      ))}
    </ul>
  );
}

/** What differs, and what has happened to the finding. */
export function FindingStory({ finding }: { finding: FindingView }): ReactNode {
  return (
    <>
      <p>{finding.summary}</p>
      {isDoubtedAccess(finding) && (
        <p className="text-muted">
          They may have paid in another way, or been given it. Do not tell them that they have not
          paid.
        </p>
      )}
      <FindingHistory finding={finding} />
    </>
  );
}

const isDoubtedAccess = ({ kind, confirmed, status }: FindingView): boolean =>
  !confirmed && status !== "resolved" && kind !== "paid_but_locked" && kind !== "active_but_unpaid";

export function FindingHistory({ finding }: { finding: FindingView }): ReactNode {
  const { stake, firstSeenAt, lastSeenAt, resolvedAt, acknowledgedBy, snoozedUntil, note } =
    finding;

  return (
    <div className="text-[13px] text-muted">
      <p>
        {stake && `${describeStake(stake)} · `}
        First seen <Time value={firstSeenAt} format="age" /> ·{" "}
        {resolvedAt ? "Resolved" : "Last seen"}{" "}
        <Time value={resolvedAt ?? lastSeenAt} format="age" />
      </p>
      {finding.confirmedBy && <p>Confirmed by {finding.confirmedBy}</p>}
      {(acknowledgedBy || note) && (
        <p>
          {acknowledgedBy ? `Acknowledged by ${acknowledgedBy}` : "Note"}
          {snoozedUntil && (
            <>
              {" until "}
              <Time value={snoozedUntil} format="datetime" />
            </>
          )}
          {note && <span className="text-ink">: {note}</span>}
        </p>
      )}
    </div>
  );
}
