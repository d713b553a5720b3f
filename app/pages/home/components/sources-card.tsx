import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import type { ReactNode } from "react";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { formatCount } from "#app/platform/lib/count.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { TONE_SOLID } from "#app/platform/ui/tone.ts";
import type { SourceCount } from "../account-counts.server.ts";

export function SourcesCard({ sources }: { sources: readonly SourceCount[] }): ReactNode {
  const total = sources.reduce((sum, { accounts }) => sum + accounts, 0);
  const rows = sources.toSorted(descending(({ accounts }) => accounts));

  return (
    <Card
      title="Accounts by source"
      actions={<span className="text-[13px] text-muted">{plural(total, "account")}</span>}
    >
      {total === 0 ? (
        <p className="text-muted">They appear after the first read of Stripe.</p>
      ) : (
        <ul className="space-y-1.5">
          {rows.map(({ source, accounts }) => (
            <li key={source ?? "none"}>
              <Link
                to={`/accounts?source=${source ?? "none"}`}
                className="grid grid-cols-[5rem_1fr_3.5rem] items-center gap-2 rounded py-0.5 hover:text-accent"
              >
                {describeSource(source).label}{" "}
                <span
                  aria-hidden
                  style={{ width: `${(accounts / total) * 100}%` }}
                  className={clsx(
                    "h-2 min-w-1 rounded-full",
                    TONE_SOLID[describeSource(source).tone],
                  )}
                />
                <span className="text-right tabular-nums">{formatCount(accounts)}</span>
              </Link>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
