import type { ReactNode } from "react";
import { withCode } from "#app/platform/ui/with-code.tsx";
import { confirmedOf, LOCKED_OUT, type Report, RIDING_FREE } from "../report.ts";
import { inPlainWords } from "../words.ts";
import { Section } from "./section.tsx";

const sentences = (texts: string[]): ReactNode =>
  texts.map((text) => <li key={text}>{withCode(inPlainWords(text))}</li>);

export function BlindSpots({ report }: { report: Report }): ReactNode {
  const isCutShort = report.scan.status !== "complete";
  const gaps = isCutShort ? ["Whatever the problems at the top of this page kept from us."] : [];

  return (
    <Section title="What could not be checked">
      <ul className="card list">{sentences([...gaps, ...report.blindSpots])}</ul>
    </Section>
  );
}

export function NextSteps({ report }: { report: Report }): ReactNode {
  const { scan, summary, draft } = report;
  const steps = [
    scan.status !== "complete" && {
      title: "Put right the problems at the top, and run this again.",
      how: "Until then, an empty list here is no evidence.",
    },
    confirmedOf(report, LOCKED_OUT).length > 0 && {
      title: "Let the locked-out customers in.",
      how: "Check one in Stripe and in your app, then look at your webhook endpoint's failed deliveries in Stripe, which are the usual cause.",
    },
    confirmedOf(report, RIDING_FREE).length > 0 && {
      title: "Close the leak.",
      how: "Check that your app handles `customer.subscription.deleted` and `customer.subscription.updated`.",
    },
    draft && {
      title: "Keep the `inspector.yaml` below.",
      how: "Read it through, correct it, and save it where you run the command. The next report will use it.",
    },
    summary.unconfirmed > 0 && {
      title: "Answer the questions.",
      how: "Each names the edit to `inspector.yaml` that would explain it.",
    },
    {
      title: "Keep watching.",
      how: "Run `entitlement-inspector report` on a schedule: it exits with 2 when it finds something. Or run `entitlement-inspector serve` for the console, which explains each account and can repair it.",
    },
  ].flatMap((step) => step || []);

  return (
    <Section title="What to do next">
      <ol className="card list">
        {steps.map(({ title, how }) => (
          <li key={title}>
            <b>{withCode(title)}</b> {withCode(how)}
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function CatalogSection({ report: { draft, catalogText } }: { report: Report }): ReactNode {
  const doubts = draft?.mapping?.doubts ?? [];

  return (
    <Section
      title="How your app was read"
      description={
        draft
          ? "We worked this out from Stripe and your database. Every finding rests on it."
          : "From your own file. Every finding rests on it."
      }
    >
      {draft && <ul className="card list">{sentences(draft.mapping?.reasons ?? draft.remarks)}</ul>}
      {doubts.length > 0 && (
        <div className="card">
          <h3 className="group">Check these</h3>
          <ul className="list">{sentences(doubts)}</ul>
        </div>
      )}
      <File name="inspector.yaml" text={catalogText} />
      {draft?.roles && <File name="roles.sql" text={draft.roles} />}
    </Section>
  );
}

function File({ name, text }: { name: string; text: string }): ReactNode {
  const data = `data:application/octet-stream;base64,${Buffer.from(text).toString("base64")}`;

  return (
    <div className="card file">
      <h3 className="group">
        {name}
        <a href={data} download={name}>
          Download
        </a>
      </h3>
      <pre>{text}</pre>
    </div>
  );
}
