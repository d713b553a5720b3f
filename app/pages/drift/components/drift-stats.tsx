import type { ReactNode } from "react";
import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import { describeProgress } from "#app/features/drift/scan/scan.ts";
import {
  describeStake,
  formatAmounts,
  STAKE_WORDS,
  type Stake,
} from "#app/features/findings/stake.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { Stat, StatGrid } from "#app/platform/ui/stat.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { ReadsStat } from "./reads-card.tsx";

export function DriftStats(props: { summary: FindingSummary; overview: ScanOverview }): ReactNode {
  const { summary, overview } = props;
  const { finished, hasProduct, reads } = overview;
  const locked = summary.kinds.find(({ kind }) => kind === "paid_but_locked");

  return (
    <StatGrid>
      {hasProduct ? (
        <Stat
          label="Paid but locked"
          value={locked?.count ?? (finished?.status === "complete" ? 0 : "Not checked")}
          tone={locked && "danger"}
          to="/drift?kind=paid_but_locked"
          detail={locked?.stakes.map(describeStake).join("; ")}
        />
      ) : (
        <Stat
          label="Paid but locked"
          value="Not checked"
          to="/setup"
          detail="Connect the product's database"
        />
      )}
      <MoneyAtStake stakes={summary.stakes} />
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
          finished && (finished.status === "complete" ? describeProgress(finished) : "Incomplete")
        }
      />
      <ReadsStat reads={reads} />
    </StatGrid>
  );
}

/** A figure for each type, and none for their sum. */
function MoneyAtStake({ stakes }: { stakes: Stake[] }): ReactNode {
  if (stakes.length === 0)
    return <Stat label="Money at stake" value="None" detail="In open findings" />;

  return stakes.map(({ type, monthly, oneTime }) => {
    const [recurring, once] = [formatAmounts(monthly), formatAmounts(oneTime)];
    const figure = recurring || once;
    const detail = once ? `A month, and ${once} one-time` : "A month";
    return (
      <Stat
        key={type}
        label={capitalised(STAKE_WORDS[type])}
        value={figure.includes("+") ? <span className="block text-base">{figure}</span> : figure}
        detail={recurring ? detail : "One-time"}
      />
    );
  });
}
