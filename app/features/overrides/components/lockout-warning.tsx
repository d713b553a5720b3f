import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { overridePath } from "../paths.ts";
import type { ShownOverride } from "./override-badges.tsx";

export const MAX_NAMED = 5;

/** Takes what `findLockouts` returns, and shows nothing when that is empty. */
export function LockoutWarning({ lockouts }: { lockouts: ShownOverride[] }): ReactNode {
  if (lockouts.length === 0) return null;

  const isCutShort = lockouts.length > MAX_NAMED;
  const count = isCutShort
    ? `More than ${MAX_NAMED} expiries`
    : plural(lockouts.length, "expiry", "expiries");
  return (
    <Callout tone="danger" title={`${count} will soon lock out a paying customer`}>
      <ul>
        {lockouts
          .slice(0, MAX_NAMED)
          .map(({ id, account, accountName, description, expiresAt }) => (
            <li key={id}>
              <Link to={overridePath(id)} className="font-medium underline">
                {accountName ?? account}
              </Link>
              : {description} ends <Time value={expiresAt} format="age" />.
            </li>
          ))}
      </ul>
      {isCutShort && <p>The others are marked under Expiring soon.</p>}
    </Callout>
  );
}
