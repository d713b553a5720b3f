import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { ReplayRun } from "../replay.ts";

export function RunBadge(run: Pick<ReplayRun, "status" | "failed" | "stillWrong">): ReactNode {
  const { status, failed, stillWrong } = run;
  if (status === "running") return <Badge tone="info">Running</Badge>;
  if (status === "cancelled") return <Badge>Cancelled</Badge>;
  if (failed > 0) return <Badge tone="warning">Complete, with failures</Badge>;
  if (stillWrong) return <Badge tone="warning">Some still wrong in your app</Badge>;
  return <Badge tone="success">Complete</Badge>;
}
