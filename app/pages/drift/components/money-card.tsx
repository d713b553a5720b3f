import type { ReactNode } from "react";
import type { MoneySeries } from "#app/features/findings/money-history.ts";
import { STAKE_WORDS, type StakeType } from "#app/features/findings/stake.ts";
import { formatMoney, inMajorUnits } from "#app/platform/lib/money.ts";
import { capitalised, plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { LineChart } from "#app/platform/ui/charts.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";

const STYLES: Record<StakeType, { tone: Tone; meaning: string }> = {
  at_risk: { tone: "danger", meaning: "Billed, and you may lose it." },
  given_away: { tone: "warning", meaning: "Given, and not paid for." },
  over_billed: { tone: "info", meaning: "Billed twice." },
};

/** One type of stake, in one currency, monthly or one-time. `now` is in minor units. */
export function MoneyCard({ series, now }: { series: MoneySeries; now: number }): ReactNode {
  const { type, term, currency, days } = series;
  const name = capitalised(STAKE_WORDS[type]);
  const unit = term === "monthly" ? "a month" : "one-time";
  const recoveredBy = (count: number): number =>
    days.slice(0, count).reduce((sum, day) => sum + day.recovered, 0);

  const points = days.map(({ day, atStake }, index) => ({
    day,
    atStake: inMajorUnits(atStake, currency),
    recovered: inMajorUnits(recoveredBy(index + 1), currency),
  }));
  const figure = (amount: number): ReactNode => (
    <span className="font-semibold text-xl tabular-nums">{formatMoney(amount, currency)}</span>
  );
  const isRecoverable = type !== "over_billed";

  return (
    <Card title={`${name}, ${unit}`} description={STYLES[type].meaning}>
      <div className="mb-4">
        <Facts
          layout="grid"
          items={[
            { label: "Now", value: figure(now) },
            isRecoverable && {
              label: `Recovered in ${plural(days.length, "day")}`,
              value: figure(recoveredBy(days.length)),
            },
          ]}
        />
      </div>
      <LineChart
        label={`${name} by day, in ${currency.toUpperCase()} ${unit}`}
        data={points}
        x="day"
        series={[
          { key: "atStake", label: `${name} that day`, tone: STYLES[type].tone },
          ...(isRecoverable
            ? [{ key: "recovered", label: "Recovered so far", tone: "success" } as const]
            : []),
        ]}
      />
    </Card>
  );
}
