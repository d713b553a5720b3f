import type { ReactNode } from "react";
import { andList, plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import type { Coverage } from "../coverage.server.ts";
import { decisionsPath } from "../paths.ts";
import { MAX_GATES, OTHER_GATES } from "../series-names.ts";

export function CoverageWarnings(coverage: Coverage): ReactNode {
  const { days, features, strayGates, hasUntrackedGates, overruns } = coverage;
  const isAsked = features.some(({ gates }) => gates.length > 0);
  const unchecked = features.filter(({ needsGate, gates }) => needsGate && gates.length === 0);
  const names = andList(unchecked.map(({ name }) => name));
  const strayChecks = strayGates.reduce((sum, { allows, denials }) => sum + allows + denials, 0);

  return (
    <>
      {!isAsked && (
        <Callout title="Your product has not asked about any feature yet">
          Gates appear here once they call POST /api/v1/check, or report their own answers to POST
          /api/v1/decisions.
        </Callout>
      )}
      {isAsked && unchecked.length > 0 && (
        <Callout tone="danger" title={`Nothing checks ${names}`}>
          No gate has asked or reported in the last {plural(days.remembered, "day")}. Unless your
          product enforces this another way, such as in SQL, every account has it for free.
        </Callout>
      )}
      {overruns.newest.length > 0 && (
        <Callout
          tone="warning"
          title="Some accounts use more than their limit"
          actions={<LinkButton to="#over-limit">See accounts</LinkButton>}
        />
      )}
      {strayChecks > 0 && (
        <Callout
          tone="warning"
          title={`${plural(strayChecks, "check")} asked for a feature that the catalogue lacks`}
          actions={
            <LinkButton to={decisionsPath({ reason: "unknown_feature" })}>See decisions</LinkButton>
          }
        >
          Such a check is always denied. Look for a misspelt key in your product.
        </Callout>
      )}
      {hasUntrackedGates && (
        <Callout tone="warning" title={`Only ${MAX_GATES} gates are counted by name`}>
          The rest are counted as {OTHER_GATES}. A gate names a place in your code, so keep ids out
          of it.
        </Callout>
      )}
    </>
  );
}
