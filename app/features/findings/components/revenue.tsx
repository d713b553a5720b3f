import type { ReactNode } from "react";
import { orBlank } from "#app/platform/ui/blank.tsx";
import { Money } from "#app/platform/ui/money.tsx";

/** One amount for each currency, since they cannot be added up. */
export function Revenue({ amounts }: { amounts: Record<string, number> }): ReactNode {
  const entries = Object.entries(amounts).filter(([, amount]) => amount !== 0);
  if (entries.length === 0) return orBlank(null);

  return entries.map(([currency, amount], index) => (
    <span key={currency}>
      {index > 0 && " + "}
      <Money amount={amount} currency={currency} />
    </span>
  ));
}
