import type { ReactNode } from "react";
import { Badge } from "./badge.tsx";
import type { Tone } from "./tone.ts";

/** How a value is put to someone who knows neither Stripe's terms nor ours. */
export interface Wording {
  label: string;
  tone: Tone;
  description: string;
}

export function WordingBadge({ label, tone, description }: Wording): ReactNode {
  return (
    <Badge tone={tone} title={description}>
      {label}
    </Badge>
  );
}
