import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import { describeProgress } from "#app/features/drift/scan/scan.ts";
import { Revenue } from "#app/features/findings/components/revenue.tsx";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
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
          detail={
            locked && (
              <>
                <Revenue amounts={locked.revenue} /> a month
              </>
            )
          }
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
        label="Revenue at stake"
        value={
          <span className={clsx(Object.keys(summary.revenue).length > 1 && "block text-base")}>
            <Revenue amounts={summary.revenue} />
          </span>
        }
        detail="A month, in open findings"
      />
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
