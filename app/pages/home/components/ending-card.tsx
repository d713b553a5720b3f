import { Link } from "@remix-run/react";
import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import type { SourceKind } from "#app/core/entitlements/entitlement.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { Card } from "#app/platform/ui/card.tsx";
import type { Home } from "../home.server.ts";
import { ENDING_SOON_DAYS, WORK } from "../roles.ts";

interface Row {
  label: string;
  days: number;
  count: number;
  to: string;
}

export function EndingCard(home: Pick<Home, "role" | "sources" | "overrides">): ReactNode {
  const { role, sources, overrides } = home;
  const accountsOn = (source: SourceKind, label: string): Row => ({
    label,
    days: ENDING_SOON_DAYS,
    count: sources.find((row) => row.source === source)?.endingSoon ?? 0,
    to: `/accounts?source=${source}&endsWithin=${ENDING_SOON_DAYS}&sort=until&order=asc`,
  });

  const rows = [
    accountsOn("grace", "Grace periods"),
    accountsOn("trial", "Trials"),
    accountsOn("plan", "Paid plans"),
    ...(sources.some(({ source }) => source === "external")
      ? [accountsOn("external", "External plans")]
      : []),
    ...(WORK[role].counts.includes("expiring")
      ? []
      : [
          {
            label: "Overrides",
            days: 3,
            count: overrides.expiringSoon,
            to: "/overrides?status=expiring",
          },
        ]),
  ];

  return (
    <Card title="About to end" flush>
      <ul className="divide-y">
        {rows.map(({ label, days, count, to }) => (
          <li key={label}>
            <Link
              to={to}
              className="flex items-center gap-2 px-4 py-2.5 -outline-offset-2 hover:bg-subtle sm:px-5"
            >
              <span className="font-medium">{label}</span>{" "}
              <span className="flex-1 text-[13px] text-muted">within {days} days</span>{" "}
              <span className="font-semibold tabular-nums">{formatCount(count)}</span>
              <ArrowRight aria-hidden className="size-3.5 text-muted" />
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
