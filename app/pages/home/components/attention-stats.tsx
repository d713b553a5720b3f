import { CircleDollarSign, CircleHelp, Hourglass, Unlink, UserCheck, Webhook } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import { LockedOutStat } from "#app/pages/drift/components/drift-stats.tsx";
import { plural } from "#app/platform/lib/text.ts";
import { Stat, StatGrid } from "#app/platform/ui/stat.tsx";
import type { Home } from "../home.server.ts";
import { type Count, WORK } from "../roles.ts";

type Counts = Pick<
  Home,
  "role" | "findings" | "lockedOut" | "unchecked" | "scans" | "events" | "overrides"
>;

type StatProps = ComponentProps<typeof Stat>;

const STATS: Record<Count, (counts: Counts) => StatProps> = {
  leaks: ({ findings, unchecked }) => ({
    label: "Access without payment",
    icon: CircleDollarSign,
    ...findingStat(findings, "access_without_payment", unchecked),
  }),
  unlinked: ({ findings, scans }) => ({
    label: "Payers with no account",
    icon: Unlink,
    ...findingStat(
      findings,
      "unlinked_customer",
      scans.finished ? null : "No scan has finished yet",
    ),
  }),
  unconfirmed: ({ findings, unchecked }) => ({
    label: "Unconfirmed findings",
    icon: CircleHelp,
    value: findings.unconfirmed === 0 && unchecked ? "Not checked" : findings.unconfirmed,
    to: "/drift?confirmed=false",
    detail: "Explain or confirm them",
  }),
  failedEvents: ({ events }) => ({
    label: "Failed events",
    icon: Webhook,
    value: events.failed,
    tone: "danger",
    to: "/events?status=failed",
    detail:
      events.pending > 0
        ? `${plural(events.pending, "more is", "more are")} waiting`
        : "Webhooks to replay",
  }),
  approvals: ({ overrides, role }) => ({
    label: role === "admin" ? "Awaiting your approval" : "Awaiting approval",
    icon: UserCheck,
    value: overrides.awaitingApproval,
    tone: "warning",
    to: "/overrides?status=pending_approval",
    detail: role === "admin" ? "Overrides to approve or reject" : "Overrides that need an admin",
  }),
  expiring: ({ overrides }) => ({
    label: "Overrides about to end",
    icon: Hourglass,
    value: overrides.expiringSoon,
    tone: "warning",
    to: "/overrides?status=expiring",
    detail: "Within 3 days",
  }),
};

export function AttentionStats(counts: Counts): ReactNode {
  return (
    <StatGrid>
      <LockedOutStat {...counts.lockedOut} unchecked={counts.unchecked} />
      {WORK[counts.role].counts.map((name) => (
        <Stat key={name} {...STATS[name](counts)} />
      ))}
    </StatGrid>
  );
}

function findingStat(
  { kinds }: Home["findings"],
  kind: FindingKind,
  unchecked: string | null,
): Omit<StatProps, "label"> {
  const to = `/drift?status=open&kind=${kind}`;
  const found = kinds.find((one) => one.kind === kind);
  if (!found) return { to, value: unchecked ? "Not checked" : 0, detail: unchecked };

  const detail = found.stakes.map(describeStake).join("; ");
  return { to, value: found.count, tone: "warning", detail };
}
