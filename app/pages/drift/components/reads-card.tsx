import type { ReactNode } from "react";
import type { ReadBudget } from "#app/core/stripe/allowance.ts";
import {
  adviceFor,
  describeBasis,
  describeSlowdown,
  headlineOf,
  PURPOSE_WORDS,
} from "#app/core/stripe/allowance-words.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Progress } from "#app/platform/ui/progress.tsx";
import { Stat } from "#app/platform/ui/stat.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";

const TONES: Record<ReadBudget["level"], Tone | undefined> = {
  ok: undefined,
  near: "warning",
  over: "danger",
};

const allowedOf = ({ allowed, basis }: ReadBudget): string =>
  `${"stated" in basis ? "" : "about "}${formatCount(allowed)}`;

export function ReadsStat({ reads }: { reads: ReadBudget }): ReactNode {
  const { used, projected, level } = reads;

  return (
    <Stat
      label="Stripe reads in 30 days"
      value={used}
      tone={TONES[level]}
      to="/drift/scans"
      detail={
        <>
          <p>
            Of {allowedOf(reads)} allowed
            {projected !== null && `; ${formatCount(projected)} projected`}
          </p>
          {level !== "ok" && <p className="font-medium text-ink">{headlineOf(reads)}</p>}
        </>
      }
    />
  );
}

export function ReadsCard({ reads }: { reads: ReadBudget }): ReactNode {
  const { used, projected, allowed, purposes, level } = reads;
  const bar = (label: string, value: number, detail?: string): ReactNode => (
    <Progress
      label={label}
      value={value}
      max={allowed}
      tone={TONES[level]}
      detail={detail ?? `${formatCount(value)} of ${allowedOf(reads)}`}
    />
  );

  return (
    <Card title="Stripe reads" description={describeBasis(reads)}>
      <div className="space-y-5">
        {level !== "ok" && (
          <Callout tone={TONES[level]} title={headlineOf(reads)}>
            <p>{describeSlowdown(reads)}</p>
            <p className="mt-1">{withCode(adviceFor(reads))}</p>
          </Callout>
        )}
        <div className="grid gap-x-8 gap-y-4 sm:grid-cols-2">
          {bar("Used in the last 30 days", used)}
          {projected === null
            ? bar("Projected for a month", 0, "Needs two whole days")
            : bar("Projected for a month", projected)}
        </div>
        {used > 0 && (
          <Facts
            layout="grid"
            items={purposes.map((one) => ({
              label: PURPOSE_WORDS[one.purpose].label,
              value: (
                <>
                  {formatCount(one.used)}
                  {one.projected !== null && (
                    <p className="text-[13px] text-muted">{formatCount(one.projected)} projected</p>
                  )}
                </>
              ),
            }))}
          />
        )}
      </div>
    </Card>
  );
}
