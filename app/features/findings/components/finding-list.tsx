import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { titleOfFinding } from "../finding.ts";
import { describeStake } from "../stake.ts";
import type { FindingView } from "../view.ts";
import { ComparedValues } from "./compared-values.tsx";
import { FindingBadge } from "./finding-badges.tsx";

interface ItemOptions<Finding> {
  /** For a page that is about one account already. */
  hideAccount?: boolean;
  /** Leaves out the values compared. */
  compact?: boolean;
  actions?: (finding: Finding) => ReactNode;
}

/** For a flush `Card`. The caller says what an empty list means. */
export function FindingList<Finding extends FindingView>(
  props: ItemOptions<Finding> & { findings: readonly Finding[] },
): ReactNode {
  const { findings, ...options } = props;

  return (
    <ul aria-label="Findings" className="divide-y">
      {findings.map((finding) => (
        <li key={finding.id} className="px-4 py-3.5 sm:px-5">
          <FindingItem finding={finding} {...options} />
        </li>
      ))}
    </ul>
  );
}

function FindingItem<Finding extends FindingView>(
  props: ItemOptions<Finding> & { finding: Finding },
): ReactNode {
  const { finding, hideAccount, compact, actions } = props;

  return (
    <div className="space-y-2.5">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
        <div className="wrap-anywhere min-w-0 flex-1 basis-72 space-y-0.5">
          <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
            <FindingBadge finding={finding} />
            <span className="font-semibold">{titleOfFinding(finding)}</span>
            {!hideAccount && (
              <Link to={accountPath(finding.account)} title={finding.account} className="link">
                {finding.accountName ?? finding.account}
              </Link>
            )}
          </p>
          <FindingStory finding={finding} hideAccount={hideAccount} />
        </div>
        {actions && <div className="flex flex-wrap items-center gap-1.5">{actions(finding)}</div>}
      </div>
      {!compact && <ComparedValues values={finding.values} />}
    </div>
  );
}

/** What differs, and what has happened to the finding. */
export function FindingStory(props: { finding: FindingView; hideAccount?: boolean }): ReactNode {
  const { finding, hideAccount } = props;

  return (
    <>
      <p>{finding.summary}</p>
      {/* On an account's page, the diagnosis says this. */}
      {!hideAccount && isDoubtedAccess(finding) && (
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
