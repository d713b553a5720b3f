import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import { agreementInWords, describeProgress } from "#app/features/drift/scan/scan.ts";
import type { Amounts } from "#app/features/findings/billed.ts";
import { STAKE_WORDS, type Stake } from "#app/features/findings/stake.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import { LOCKOUT_REASONS, type LockoutCounts } from "#app/features/incidents/locked-out.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { Stat, StatGrid } from "#app/platform/ui/stat.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { whyUnchecked } from "../unchecked.ts";
import { ReadsStat } from "./reads-card.tsx";

interface Props {
  summary: FindingSummary;
  overview: ScanOverview;
  lockedOut: LockoutCounts;
}

export function DriftStats({ summary, overview, lockedOut }: Props): ReactNode {
  const { finished, reads } = overview;

  return (
    <StatGrid>
      <LockedOutStat {...lockedOut} unchecked={whyUnchecked(overview)} />
      {summary.stakes.map((stake) => (
        <StakeStat key={stake.type} {...stake} />
      ))}
      <Stat
        label="Last scan"
        value={
          finished ? (
            <span className="*:whitespace-normal">
              <Time value={finished.finishedAt} format="age" />
            </span>
          ) : (
            "None yet"
          )
        }
        to="/drift/scans"
        detail={
          finished && (
            <>
              {finished.status !== "complete" && <p>Incomplete</p>}
              <p>{agreementInWords(finished) ?? describeProgress(finished)}</p>
            </>
          )
        }
      />
      {reads.level !== "ok" && <ReadsStat reads={reads} />}
    </StatGrid>
  );
}

export function LockedOutStat(props: LockoutCounts & { unchecked: string | null }): ReactNode {
  const { payers, reasons, unchecked } = props;
  const why = reasons.map(
    (one) => `${formatCount(one.payers)} ${LOCKOUT_REASONS[one.reason].counted}`,
  );

  return (
    <Stat
      label="Payers locked out"
      icon={Lock}
      to="/drift/locked-out"
      value={payers === 0 && unchecked ? "Not checked" : payers}
      tone={payers > 0 ? "danger" : undefined}
      detail={[why.join(", "), unchecked].filter(Boolean).join(". ")}
    />
  );
}

/** A line for each currency and term, since none can be added to another. */
function StakeStat({ type, monthly, oneTime }: Stake): ReactNode {
  const linesOf = (amounts: Amounts, term: string): [string, string][] =>
    Object.entries(amounts)
      .filter(([, amount]) => amount !== 0)
      .sort(descending(([, amount]) => amount))
      .map(([currency, amount]) => [formatMoney(amount, currency), term]);
  const lines = [...linesOf(monthly, "a month"), ...linesOf(oneTime, "one-time")];

  return (
    <Stat
      label={capitalised(STAKE_WORDS[type])}
      to="/drift/money"
      value={lines.map(([amount, term]) => (
        <p key={amount + term} className={lines.length > 1 ? "text-base" : undefined}>
          {amount}{" "}
          <span className="whitespace-nowrap font-normal text-[13px] text-muted tracking-normal">
            {term}
          </span>
        </p>
      ))}
    />
  );
}
