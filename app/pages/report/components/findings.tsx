import type { ReactNode } from "react";
import { FINDING_KINDS, KINDS_BY_HARM, titleOfFinding } from "#app/features/findings/finding.ts";
import { formatAmounts, hasMoney, STAKE_WORDS } from "#app/features/findings/stake.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import { descending, groupBy } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";
import { confirmedOf, coverageOf, LOCKED_OUT, type Report, RIDING_FREE } from "../report.ts";
import { inPlainWords } from "../words.ts";
import { Folded, Section } from "./section.tsx";

/** Beyond this many in one list, the page would be slow to open and no more use. */
const MAX_LISTED = 5000;

const ACCESS = [
  {
    kind: LOCKED_OUT,
    title: "Locked out",
    tone: "danger",
    description: "They have paid, and your app gives them less. Help these first.",
  },
  {
    kind: RIDING_FREE,
    title: "Riding free",
    tone: "warning",
    description: "What gave them access has ended or was never paid, and your app still gives it.",
  },
] as const;

const WHEN_EMPTY = {
  whole: "Nobody.",
  part: "Nobody was found, but not everything could be checked.",
  none: "Not checked.",
};

export function AccessFindings({ report }: { report: Report }): ReactNode {
  return ACCESS.map(({ kind, description, ...heading }) => {
    const findings = confirmedOf(report, kind);
    const isInQuestion = report.findings.some((one) => one.kind === kind && !one.confirmed);
    const coverage = coverageOf(report);

    return findings.length > 0 ? (
      <Section key={kind} {...heading} description={description} count={findings.length}>
        <div className="card">
          <Rows report={report} findings={findings} shown={10} />
        </div>
      </Section>
    ) : (
      <Section key={kind} {...heading}>
        <p className="card empty">
          {isInQuestion && coverage !== "none"
            ? "Nobody for certain. See the questions below."
            : WHEN_EMPTY[coverage]}
        </p>
      </Section>
    );
  });
}

export function Questions({ report }: { report: Report }): ReactNode {
  const questions = report.findings.filter(({ confirmed }) => !confirmed);
  const groups = [...groupBy(questions, ({ kind, doubt }) => `${kind} ${doubt?.value}`)].sort(
    descending(([, { length }]) => length),
  );
  if (groups.length === 0) return null;

  return (
    <Section
      title="Questions for you"
      count={questions.length}
      description="These are unconfirmed: each may have an innocent explanation that only you know."
    >
      <Folded shown={6}>
        {groups.map(([key, findings]) => (
          <Question key={key} report={report} findings={findings} />
        ))}
      </Folded>
    </Section>
  );
}

interface Listed {
  report: Report;
  findings: FindingView[];
}

function Question({ report, findings }: Listed): ReactNode {
  const [first] = findings;
  if (!first?.doubt) return null;

  return (
    <div className="card">
      <div className="group">
        <h3>
          {plural(findings.length, "account")} with{" "}
          <code>
            <bdi>{first.doubt.value}</bdi>
          </code>
          . {titleOfFinding(first)}
        </h3>
        <p className="muted">{withCode(inPlainWords(first.doubt.edit))}</p>
      </div>
      <Rows report={report} findings={findings} shown={2} />
    </div>
  );
}

export function OtherFindings({ report }: { report: Report }): ReactNode {
  const groups = KINDS_BY_HARM.filter((kind) => kind !== LOCKED_OUT && kind !== RIDING_FREE)
    .map((kind) => ({ kind, findings: confirmedOf(report, kind) }))
    .filter(({ findings }) => findings.length > 0);
  if (groups.length === 0) return null;

  return (
    <Section title="Other findings" count={groups.flatMap(({ findings }) => findings).length}>
      {groups.map(({ kind, findings }) => (
        <div key={kind} className="card">
          <h3 className="group">
            {FINDING_KINDS[kind].label}{" "}
            <span className="muted">· {plural(findings.length, "finding")}</span>
          </h3>
          <Rows report={report} findings={findings} shown={3} />
        </div>
      ))}
    </Section>
  );
}

function Rows({ report, findings, shown }: Listed & { shown: number }): ReactNode {
  const unlisted = findings.length - MAX_LISTED;

  return (
    <>
      <Folded shown={shown}>
        {findings.slice(0, MAX_LISTED).map((one) => (
          <Row key={one.id} report={report} finding={one} />
        ))}
      </Folded>
      {unlisted > 0 && (
        <p className="empty">
          {plural(unlisted, "more finding is", "more findings are")} not listed here.{" "}
          <code>--json</code> prints them all.
        </p>
      )}
    </>
  );
}

function Row({ report, finding }: { report: Report; finding: FindingView }): ReactNode {
  const { account, accountName, summary, stake } = finding;
  const { email, stripeUrl } = report.contacts.get(account) ?? {};
  const [name, ...others] = new Set([accountName, email, account].filter(Boolean));

  return (
    <div className="row">
      <div className="who">
        <b>{name}</b>
        {others.map((one) => (
          <small key={one}>{one}</small>
        ))}
      </div>
      <p className="what">
        {inPlainWords(summary)}{" "}
        {stripeUrl && (
          <a href={stripeUrl} target="_blank" rel="noreferrer">
            Open in Stripe
          </a>
        )}
      </p>
      {stake && hasMoney(stake) && (
        <div className="cost">
          {formatAmounts(stake.monthly) && <b>{formatAmounts(stake.monthly)} a month</b>}
          {formatAmounts(stake.oneTime) && <b>{formatAmounts(stake.oneTime)} one-time</b>}
          <small>{STAKE_WORDS[stake.type]}</small>
        </div>
      )}
    </div>
  );
}
