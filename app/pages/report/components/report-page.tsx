import type { ReactNode } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { withoutSecrets } from "#app/platform/runtime/errors.ts";
import type { Report } from "../report.ts";
import { STYLES } from "../styles.ts";
import { headline } from "../words.ts";
import { AccessFindings, OtherFindings, Questions } from "./findings.tsx";
import { Overview } from "./overview.tsx";
import { BlindSpots, CatalogSection, NextSteps } from "./setup.tsx";

/** The page runs no script and loads nothing, whatever a customer has called themselves. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

const timeFormat = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeStyle: "short",
  timeZone: "UTC",
});

export const renderReport = (report: Report): string =>
  `<!doctype html>${renderToStaticMarkup(<ReportPage report={redacted(report)} />)}`;

/** The page is made to be passed around, and a key may have been pasted into any text. */
function redacted<T>(value: T): T {
  if (typeof value === "string") return withoutSecrets(value) as T;
  if (Array.isArray(value)) return value.map(redacted) as T;
  if (value instanceof Map) return new Map(redacted([...value])) as T;
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(redacted(Object.entries(value))) as T;
}

function ReportPage({ report }: { report: Report }): ReactNode {
  const { mode, scan } = report;
  const madeAt = scan.finishedAt ?? scan.requestedAt;

  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta httpEquiv="Content-Security-Policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>{`Drift report: ${headline(report).text}`}</title>
        <style dangerouslySetInnerHTML={{ __html: STYLES }} />
      </head>
      <body>
        <header className="masthead">
          <span className="brand">
            <Logo /> Entitlement Inspector
          </span>
          <span className="muted">
            {mode === "test" && <span className="badge warning">Stripe test mode</span>}{" "}
            <time dateTime={madeAt}>{timeFormat.format(new Date(madeAt))} UTC</time>
          </span>
        </header>
        <main>
          <Overview report={report} />
          <AccessFindings report={report} />
          <Questions report={report} />
          <OtherFindings report={report} />
          <BlindSpots report={report} />
          <NextSteps report={report} />
          <CatalogSection report={report} />
        </main>
        <footer className="muted">
          Nothing was changed in Stripe or in your app. This file names your customers, so share it
          with care.
        </footer>
      </body>
    </html>
  );
}

function Logo(): ReactNode {
  return (
    <svg viewBox="0 0 32 32" width="26" height="26" aria-hidden="true">
      <rect width="32" height="32" rx="8" fill="#5546e8" />
      <g fill="none" stroke="#fff" strokeWidth="2.25" strokeLinecap="round" strokeLinejoin="round">
        <circle cx="14.5" cy="14.5" r="7" />
        <path d="m19.75 19.75 5 5M11.5 14.75l2.1 2.1 3.9-4.2" />
      </g>
    </svg>
  );
}
