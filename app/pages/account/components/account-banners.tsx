import { FlaskConical, History } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Summary } from "../summary.server.ts";
import { AsOfDialog } from "./as-of-dialog.tsx";

export function PastBanner({ id, asOf, headline }: Summary): ReactNode {
  if (!asOf) return null;

  return (
    <Callout
      tone="warning"
      icon={History}
      title={
        <>
          You are looking at the past: <Time value={asOf} />
        </>
      }
      actions={
        <>
          <AsOfDialog path={accountPath(id)} asOf={asOf} />
          <LinkButton to={accountPath(id)} size="sm">
            Back to now
          </LinkButton>
        </>
      }
    >
      {!headline && "We had no record of this account yet."}
    </Callout>
  );
}

export function StripeBanners({ stale, isUnlinked, isGuest, clockTime, asOf }: Summary): ReactNode {
  if (asOf) return null;

  return (
    <>
      {stale && (
        <Callout
          tone="warning"
          title={
            <>
              This may be out of date: reads of Stripe began to fail{" "}
              <Time value={stale.since} format="age" />
            </>
          }
        >
          {stale.reason} The last known answer stands.
        </Callout>
      )}
      {clockTime && (
        <Callout
          tone="info"
          icon={FlaskConical}
          title={
            <>
              On a Stripe test clock, which stands at <Time value={clockTime} format="datetime" />
            </>
          }
        >
          Trials, grace and due dates are judged by that clock, which moves only when it is told to.
        </Callout>
      )}
      {isUnlinked && (
        <Callout
          tone="info"
          title={`No account is linked to this ${isGuest ? "guest's purchase" : "Stripe customer"}`}
        >
          What they pay for unlocks nothing in your app. Find their account, choose Link customer
          there, and paste the id above.
        </Callout>
      )}
    </>
  );
}
