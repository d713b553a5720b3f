import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Wording } from "./wording.ts";

export function WordingBadge({ label, tone, description }: Wording): ReactNode {
  return (
    <Badge tone={tone} title={description}>
      {label}
    </Badge>
  );
}
