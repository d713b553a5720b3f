import type { ReactNode } from "react";
import { AccessDifferences } from "#app/core/entitlements/components/access-differences.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { WithNotices } from "../forecast.server.ts";
import type { OverrideImpact } from "../override-impact.ts";
import type { Preview } from "../preview.server.ts";
import { RequestKey } from "./request-key.tsx";
import { ZoneField } from "./zone-field.tsx";

export function AccessTable({ change }: { change: OverrideImpact }): ReactNode {
  const { planBefore, planAfter, differences } = change;

  return (
    <>
      {planBefore !== planAfter && (
        <p>
          The plan goes from {planBefore ?? "none"} to {planAfter ?? "none"}.
        </p>
      )}
      <AccessDifferences
        differences={differences}
        empty="The account's features and limits are the same before and after."
      />
    </>
  );
}

type Span = Pick<Preview, "description" | "from" | "expiresAt">;

export function TermsSentence({ description, from, expiresAt }: Span): ReactNode {
  return (
    <p>
      <strong className="font-semibold">{description}</strong>
      {from && (
        <>
          {" "}
          from <Time value={from} format="datetime" />
        </>
      )}{" "}
      until <Time value={expiresAt} />.
    </p>
  );
}

export function ApprovalNotice({ why }: { why: string | null }): ReactNode {
  return (
    why && (
      <Callout tone="warning" title="This waits for approval">
        {why} Nothing changes until an admin other than you approves it.
      </Callout>
    )
  );
}

/** The last step before a new override or an extension is confirmed. */
export function DraftPreview({ preview }: { preview: WithNotices<Preview> }): ReactNode {
  return (
    <>
      <TermsSentence {...preview} />
      {preview.differences.length > 0 ? (
        <AccessTable change={preview} />
      ) : (
        <p className="text-muted">This changes no feature or limit in our record.</p>
      )}
      <Notices notices={preview.notices} />
      <ApprovalNotice why={preview.whyApproval} />
      <RequestKey />
      <ZoneField />
    </>
  );
}
