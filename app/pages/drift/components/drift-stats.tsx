import type { ReactNode } from "react";
import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import { describeProgress } from "#app/features/drift/scan/scan.ts";
import {
  describeStake,
  formatAmounts,
  STAKE_TYPES,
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
    <div className="space-y-3 sm:space-y-4">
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
      {summary.stakes.length > 0 && <MoneyAtStake stakes={summary.stakes} />}
    </div>
  );
}

/** A figure for each type, and none for their sum. */
function MoneyAtStake({ stakes }: { stakes: Stake[] }): ReactNode {
  return (
    <StatGrid>
      {STAKE_TYPES.map((type) => {
        const { monthly = {}, oneTime = {} } = stakes.find((one) => one.type === type) ?? {};
        const [recurring, once] = [formatAmounts(monthly), formatAmounts(oneTime)];
        const detail = once ? `A month, and ${once} one-time` : "A month";
        return (
          <Stat
            key={type}
            label={capitalised(STAKE_WORDS[type])}
            value={recurring || once || "None found"}
            detail={recurring ? detail : once && "One-time"}
          />
        );
      })}
    </StatGrid>
  );
}
