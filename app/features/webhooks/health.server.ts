import { readBudget } from "#app/core/stripe/allowance.server.ts";
import { slowed } from "#app/core/stripe/allowance.ts";
import { DAY, HOUR, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type CatchUpState, catchUpState } from "./catch-up-state.server.ts";
import { type RejectionCount, recentRejections } from "./rejections.server.ts";
import { type Silence, webhookSilence } from "./silence.server.ts";

const GAP_SHOWN_FOR = 7 * DAY;

export interface DeliveryHealth {
  rejections: RejectionCount[];
  silence: Silence | null;
  lastCatchUp: CatchUpState["last"];
  /** How often catch-up runs: hourly, unless it is slowed to spare Stripe's read allowance. */
  catchUpHours: number;
  catchUpFailure: CatchUpState["failure"];
  gap: CatchUpState["gap"];
}

/** Whether Stripe's events are reaching us. */
export async function deliveryHealth(inspector: Inspector): Promise<DeliveryHealth> {
  const [rejections, silence, catchUp, reads] = await Promise.all([
    recentRejections(inspector),
    webhookSilence(inspector),
    catchUpState.read(inspector),
    readBudget(inspector),
  ]);
  const { last = null, failure = null, gap = null } = catchUp ?? {};
  const isGapRecent = gap && later(gap.to, GAP_SHOWN_FOR) > inspector.now();
  // While webhooks go missing, payers depend on catch-up.
  const isDependedOn = silence !== null || failure !== null || last?.recovered !== 0;

  return {
    rejections,
    silence,
    lastCatchUp: last,
    catchUpHours: isDependedOn ? 1 : slowed(HOUR, reads) / HOUR,
    catchUpFailure: failure,
    gap: isGapRecent ? gap : null,
  };
}
