import type { ReactNode } from "react";
import { formatMoney } from "#app/platform/lib/money.ts";

/** `amount` is in minor units, as Stripe sends it. */
export function Money({ amount, currency }: { amount: number; currency: string }): ReactNode {
  return (
    // Node and a browser may know different symbols for a rare currency.
    <span suppressHydrationWarning className="whitespace-nowrap tabular-nums">
      {formatMoney(amount, currency)}
    </span>
  );
}
