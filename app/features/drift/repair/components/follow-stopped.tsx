import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import type { FollowStatus } from "../follow.server.ts";

/** Shows nothing unless follow mode has stopped. */
export function FollowStopped({ state, waiting, accounts }: FollowStatus): ReactNode {
  const forbidden = useForbidden("configure");
  if (state !== "stopped") return null;

  const resume = { action: "/repair", intent: "resume", forbidden, size: "sm" } as const;
  const counted = plural(waiting, "account");

  return (
    <Callout
      tone="danger"
      title="Follow mode has stopped taking access away"
      actions={
        <>
          <ActionDialog
            {...resume}
            label="Skip and resume"
            title={`Leave ${counted} as they are?`}
            description="They keep their access in the product, and show here as findings."
            submitLabel="Skip and resume"
            values={{ downgrades: "skip" }}
          />
          <ActionDialog
            {...resume}
            label="Downgrade and resume"
            title={`Downgrade ${counted}?`}
            description="Each is checked against Stripe once more before its row is written."
            submitLabel="Downgrade and resume"
            values={{ downgrades: "apply" }}
            destructive
          />
        </>
      }
    >
      <p>{counted} would lose access, which is over the hourly limit. Upgrades continue.</p>
      <p className="flex flex-wrap gap-x-3">
        {accounts.map((id) => (
          <Link key={id} to={accountPath(id)} className="underline">
            {id}
          </Link>
        ))}
        {waiting > accounts.length && <span>and {waiting - accounts.length} more</span>}
      </p>
    </Callout>
  );
}
