import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type CatchUpState, catchUpState } from "./catch-up-state.server.ts";
import { type RejectionCount, recentRejections } from "./rejections.server.ts";
import { type Silence, webhookSilence } from "./silence.server.ts";

const GAP_SHOWN_FOR = 7 * DAY;

export interface DeliveryHealth {
  rejections: RejectionCount[];
  silence: Silence | null;
  lastCatchUp: CatchUpState["last"];
  catchUpFailure: CatchUpState["failure"];
  gap: CatchUpState["gap"];
}

/** Whether Stripe's events are reaching us. */
export async function deliveryHealth(inspector: Inspector): Promise<DeliveryHealth> {
  const [rejections, silence, catchUp] = await Promise.all([
    recentRejections(inspector),
    webhookSilence(inspector),
    catchUpState.read(inspector),
  ]);
  const { last = null, failure = null, gap = null } = catchUp ?? {};
  const isGapRecent = gap && later(gap.to, GAP_SHOWN_FOR) > inspector.now();

  return {
    rejections,
    silence,
    lastCatchUp: last,
    catchUpFailure: failure,
    gap: isGapRecent ? gap : null,
  };
}
