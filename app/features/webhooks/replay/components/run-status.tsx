import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { ReplayRun } from "../replay.ts";

export function RunBadge({ status, failed }: Pick<ReplayRun, "status" | "failed">): ReactNode {
  if (status === "running") return <Badge tone="info">Running</Badge>;
  if (status === "cancelled") return <Badge>Cancelled</Badge>;
  if (failed > 0) return <Badge tone="warning">Complete, with failures</Badge>;
  return <Badge tone="success">Complete</Badge>;
}
