import { CircleDollarSign, Lock, UserCheck, Webhook } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { describeStake } from "#app/features/findings/stake.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Stat, StatGrid } from "#app/platform/ui/stat.tsx";
import type { Home } from "../home.server.ts";

type Counts = Pick<Home, "findings" | "unchecked" | "events" | "overrides">;

export function AttentionStats(counts: Counts): ReactNode {
  const { events, overrides } = counts;

  return (
    <StatGrid>
      <Stat label="Payers locked out" icon={Lock} {...findingStat(counts, "paid_but_locked")} />
      <Stat
        label="Access without payment"
        icon={CircleDollarSign}
        {...findingStat(counts, "access_without_payment")}
      />
      <Stat
        label="Failed events"
        icon={Webhook}
        value={events.failed}
        tone="danger"
        to="/events?status=failed"
        detail={
          events.pending > 0
            ? `${plural(events.pending, "more is", "more are")} waiting`
            : "Webhooks to replay"
        }
      />
      <Stat
        label="Awaiting approval"
        icon={UserCheck}
        value={overrides.awaitingApproval}
        tone="warning"
        to="/overrides?status=pending_approval"
        detail="Overrides that need an admin"
      />
    </StatGrid>
  );
}

function findingStat(
  { findings, unchecked }: Counts,
  kind: FindingKind,
): Omit<ComponentProps<typeof Stat>, "label"> {
  const to = `/drift?status=open&kind=${kind}`;
  const found = findings.kinds.find((one) => one.kind === kind);
  if (!found) return { to, value: unchecked ? "Not checked" : 0, detail: unchecked };

  return {
    to,
    value: found.count,
    tone: kind === "paid_but_locked" ? "danger" : "warning",
    detail: found.stakes.map(describeStake).join("; "),
  };
}
