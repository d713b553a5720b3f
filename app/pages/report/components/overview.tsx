import type { ReactNode } from "react";
import { agreementInWords } from "#app/features/drift/scan/scan.ts";
import {
  formatAmounts,
  STAKE_TYPES,
  STAKE_WORDS,
  type StakeType,
} from "#app/features/findings/stake.ts";
import { capitalised, plural } from "#app/platform/lib/text.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";
import { confirmedOf, coverageOf, type Report, RIDING_FREE } from "../report.ts";
import { headline, inPlainWords } from "../words.ts";

const MEANINGS: Record<StakeType, string> = {
  at_risk: "Billed, and you may lose it",
  given_away: "Access that nobody pays for",
  over_billed: "Charged twice for one plan",
};

export function Overview({ report }: { report: Report }): ReactNode {
  const { scan, summary } = report;
  const { text, tone } = headline(report);
  const hasFigures = coverageOf(report) !== "none" || summary.stakes.length > 0;

  return (
    <>
      <section className={`hero ${tone}`}>
        <p className="eyebrow">Your app, compared with Stripe</p>
        <h1>{text}</h1>
        <Agreement report={report} />
      </section>
      {scan.status !== "complete" && (
        <section className="callout warning">
          <h2>This report is incomplete</h2>
          {scan.problems.map((problem) => (
            <p key={problem}>{withCode(inPlainWords(problem))}</p>
          ))}
        </section>
      )}
      {hasFigures && (
        <section aria-label="What it costs">
          <div className="tiles">
            {STAKE_TYPES.map((type) => (
              <Cost key={type} type={type} report={report} />
            ))}
          </div>
          <p className="note">
            From your invoices, after discounts. These are different losses, so they are not added
            up. Unconfirmed findings are not counted.
          </p>
        </section>
      )}
    </>
  );
}

function Agreement({ report }: { report: Report }): ReactNode {
  const { agreement, subscriptions, customers, productRows } = report.scan;
  const read = `Read ${plural(customers, "customer")} and ${plural(subscriptions, "subscription")} in Stripe, and ${plural(productRows, "row")} in your app.`;
  if (customers + productRows === 0) return null;
  if (!agreement?.compared) return <p className="muted">{read}</p>;

  const { agreeing, compared } = agreement;
  return (
    <>
      <p className="lead">{agreementInWords(report.scan)}</p>
      <div className="meter" aria-hidden="true">
        {agreeing > 0 && <span className="agreeing" style={{ flexGrow: agreeing }} />}
        {agreeing < compared && <span style={{ flexGrow: compared - agreeing }} />}
      </div>
      <p className="note">{read} Accounts that have always been free are not counted.</p>
    </>
  );
}

function Cost({ type, report }: { type: StakeType; report: Report }): ReactNode {
  const stake = report.summary.stakes.find((one) => one.type === type);
  const amounts = [
    { amount: formatAmounts(stake?.monthly ?? {}), term: "a month" },
    { amount: formatAmounts(stake?.oneTime ?? {}), term: "one-time" },
  ].filter(({ amount }) => amount);

  return (
    <div className="card tile">
      <h2>{capitalised(STAKE_WORDS[type])}</h2>
      {amounts.map(({ amount, term }) => (
        <p key={term} className="figure">
          {amount} <small>{term}</small>
        </p>
      ))}
      {amounts.length === 0 && <p className="figure muted">{whenNoAmount(type, report)}</p>}
      <p className="muted">{MEANINGS[type]}</p>
    </div>
  );
}

function whenNoAmount(type: StakeType, report: Report): string {
  // A plan that nobody pays for has no price to count.
  const isUnpriced = type === "given_away" && confirmedOf(report, RIDING_FREE).length > 0;
  if (isUnpriced || coverageOf(report) !== "whole") return "Not known";
  return report.summary.unconfirmed > 0 ? "None confirmed" : "None found";
}
