import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { Callout } from "#app/platform/ui/callout.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import type { Override } from "../override.ts";
import { overridePath } from "../paths.ts";
import { STATUS_STYLES } from "../status-styles.ts";

interface Props {
  overrides: Serialized<Override>[];
}

/** So that nobody asks twice, or grants what should be an extension. */
export function OpenOverrides({ overrides }: Props): ReactNode {
  const waiting = overrides.filter(({ status }) => status === "pending_approval");
  const standing = overrides.filter((one) => !waiting.includes(one));

  return (
    <>
      {waiting.length > 0 && (
        <Callout tone="warning" title="A request for this account is already waiting for approval">
          <OverrideLines overrides={waiting} />
        </Callout>
      )}
      {standing.length > 0 && (
        <Callout title="This account already has an override. To make it last longer, extend it.">
          <OverrideLines overrides={standing} />
        </Callout>
      )}
    </>
  );
}

export function OverrideLines({
  overrides,
  withStatus,
}: Props & { withStatus?: boolean }): ReactNode {
  return (
    <ul className="space-y-1">
      {overrides.map(({ id, description, status, expiresAt, endedAt, createdBy, reason }) => (
        <li key={id}>
          <Link to={overridePath(id)} target="_blank" className="font-medium underline">
            {description}
          </Link>
          {withStatus && ` (${STATUS_STYLES[status].label.toLowerCase()})`}
          {status !== "rejected" && (
            <>
              {" "}
              until <Time value={endedAt ?? expiresAt} format="datetime" />
            </>
          )}
          , by {createdBy}
          <span className="line-clamp-1 text-[13px] text-muted">{reason}</span>
        </li>
      ))}
    </ul>
  );
}
