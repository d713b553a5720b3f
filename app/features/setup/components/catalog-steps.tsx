// The steps from an empty installation to a report, and on to unlocks that reach the app.
import type { ReactNode } from "react";
import { ScanButton, ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { agreementInWords } from "#app/features/drift/scan/scan.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import type { FirstRun } from "../first-run.server.ts";
import type { Report } from "../report.server.ts";
import { FirstReport } from "./first-report.tsx";
import { MappingReasons } from "./mapping-reasons.tsx";
import type { Step } from "./step.tsx";
import { NEEDS_STATEMENT, WriteRole } from "./write-role.tsx";

function EditLink(props: { tab: string; isNext?: boolean; children: ReactNode }): ReactNode {
  return (
    <LinkButton
      to={`/plans/edit?tab=${props.tab}`}
      size="sm"
      variant={props.isNext ? "primary" : "secondary"}
      forbidden={useForbidden("editCatalog")}
    >
      {props.children}
    </LinkButton>
  );
}

export function plansStep({ catalog, isInFile }: FirstRun): Step {
  const step = { title: "Review your plans and features", isDone: catalog !== null };

  if (catalog) {
    const where = isInFile ? "kept in inspector.yaml" : "saved in the console";
    const text = `${plural(catalog.plans, "plan")} and ${plural(catalog.features, "feature")}, ${where}.`;
    return { ...step, text, action: <EditLink tab="plans">Edit plans</EditLink> };
  }
  if (isInFile)
    return {
      ...step,
      text: "There is now an inspector.yaml. Restart the server to put it in force.",
    };

  return {
    ...step,
    text: "The inspector drafts them from Stripe, and works out how your app stores them. You check the draft.",
    action: (
      <EditLink tab="plans" isNext>
        Review plans
      </EditLink>
    ),
  };
}

/** Under a mapping that has agreed before, poor agreement is a bad night and no fault of the set-up. */
function mappingFault({ catalog, scans, mapping }: FirstRun, { last }: Report): string | undefined {
  const { finished, running } = scans;
  if (!running && finished?.mappingInDoubt) return agreementInWords(finished) ?? "";
  if (mapping.isTrusted || last?.catalogVersion !== catalog?.version) return undefined;

  return last?.checks.find(({ area, status }) => area === "agreement" && status === "fault")
    ?.detail;
}

export function mappingStep(run: FirstRun, report: Report): Step {
  const { catalog, scans, hasReadUrl, mapping, drafting } = run;
  const step = { title: "Check how your app's data is read", isDone: false };

  if (!hasReadUrl) {
    const text =
      "Set PRODUCT_DATABASE_URL to a role that can only read, and start the server again. Reports then find payers who are locked out.";
    return { ...step, isOptional: true, text };
  }
  if (!catalog)
    return { ...step, text: "Your app's database is set. This comes after your plans." };

  const action = (isNext: boolean): ReactNode => (
    <EditLink tab="mapping" isNext={isNext}>
      Review the mapping
    </EditLink>
  );
  if (!scans.hasProduct) {
    const text = "Your app's database is set, but nothing says how to read it yet.";
    return { ...step, text, action: action(true) };
  }

  const explanation = mapping.isInUse && drafting.draft?.mapping;
  const detail = explanation && (
    <Disclosure label={reasonsLabel(explanation.doubts)}>
      <MappingReasons {...explanation} />
    </Disclosure>
  );

  const fault = mappingFault(run, report);
  if (fault !== undefined) {
    const text = `The mapping is probably wrong. ${fault}`;
    return { ...step, isFault: true, text, action: action(true), detail };
  }

  const agreement = !scans.running && scans.finished && agreementInWords(scans.finished);
  const text = agreement || "Each scan compares your app's accounts with Stripe.";
  return { ...step, isDone: true, text, action: action(false), detail };
}

const reasonsLabel = ({ length }: string[]): string =>
  `Why this mapping was chosen${length > 0 ? `, and ${plural(length, "thing")} to check` : ""}`;

export function reportStep(run: FirstRun, report: Report): Step {
  const { findings, catalog, scans } = run;
  const step = { title: "Get the first report", isDone: false };
  if (!catalog) return { ...step, text: "It starts by itself when your plans are saved." };

  const detail = <ScanStatus overview={scans} />;
  const compared = scans.hasProduct ? "Stripe with your app" : "Stripe with your plans";
  if (scans.running) return { ...step, text: `Comparing ${compared}.`, detail };
  if (!findings)
    return { ...step, text: `A scan compares ${compared}.`, action: <ScanButton />, detail };

  if (scans.hasProduct && mappingFault(run, report) !== undefined) {
    const text = "Its result is not to be trusted until the mapping is right.";
    return { ...step, isFault: true, text, detail };
  }
  if (scans.finished?.status !== "complete") {
    const text = "The scan could not compare everything, so its result is not to be trusted.";
    return { ...step, isFault: true, text, action: <ScanButton />, detail };
  }

  const found =
    findings.open > 0
      ? `${plural(findings.open, "fault is", "faults are")} open.`
      : "No fault is open.";
  return {
    ...step,
    isDone: true,
    text: `The scan compared ${compared}. ${found}${scans.hasProduct ? "" : " Your app was not checked."}`,
    action: (
      <LinkButton to="/drift" size="sm" variant="primary">
        Open the report
      </LinkButton>
    ),
    detail: <FirstReport {...findings} />,
  };
}

export function unlocksStep(run: FirstRun, { last, isChecking }: Report): Step {
  const { routes, catalog, scans, hasWriteUrl } = run;
  const step = { title: "Let unlocks reach your app", isDone: false };
  const action = (
    <EditLink tab="unlocks">{catalog?.writes ? "Change" : "Turn on writing"}</EditLink>
  );
  const detail = <WriteRole {...run} />;

  if (catalog?.writes && hasWriteUrl && scans.hasProduct) {
    if (!last || isChecking) return { ...step, text: "Checking that the role may write…", action };
    if (last.writeFailure) {
      return {
        ...step,
        isFault: true,
        text: `An unlock cannot be written. ${last.writeFailure}`,
        action,
        detail,
      };
    }
  }
  if (routes.database === "automatic_writes") {
    const text =
      "An unlock of a plan is written to your app's database at once, and undone when it ends. The inspector has the rights for it.";
    return { ...step, isDone: true, text, action };
  }
  if (routes.checks === "recent_checks") {
    const text = "Your app asks the inspector, so its checks follow an unlock at once.";
    return { ...step, isDone: true, text, action: scans.hasProduct && action };
  }
  if (routes.database === "manual_writes") {
    return {
      ...step,
      text: "An unlock is written when someone confirms it in the console. One from the API, or one that starts later, waits for Repair.",
      action,
    };
  }

  const unreached = "An unlock does not reach your app yet, so a customer would see no change.";
  if (!scans.hasProduct) {
    return {
      ...step,
      text: `${unreached} Map your app's data first, or have your app ask the inspector with an API key.`,
    };
  }
  if (run.mapping.needsStatement && !catalog?.writes) {
    return { ...step, text: `${unreached} ${NEEDS_STATEMENT}` };
  }
  const next = catalog?.writes
    ? "Writing is turned on, and needs its role."
    : "Turn on writing to its database.";
  return { ...step, text: `${unreached} ${next}`, action, detail };
}
