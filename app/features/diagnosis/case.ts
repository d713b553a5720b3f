import {
  type Access,
  periodAt,
  type SoldGrant,
  type Sources,
} from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { resolve } from "#app/core/entitlements/resolve/resolve.ts";
import type { CaseFile } from "./case-file.ts";
import { type Money, readMoney } from "./money/money.ts";

/** A case file, with what follows from its facts. */
export interface Case extends CaseFile {
  /** What checks would answer after a sync. */
  actual: Access;
  /** The same, were there no override. */
  withoutOverrides: Access;
  /** Those that hold now. */
  sources: Sources;
  /** What Stripe has sold, whether it holds now or later. */
  sold: SoldGrant[];
  money: Money;
  /** Nobody named `feature`: it is what they were last denied. */
  isFeatureGuessed: boolean;
}

export function openCase(file: CaseFile): Case {
  const { catalog, facts, now } = file;
  const resolved = resolve(catalog, facts, now);
  const sources = sourcesAt(resolved.sources, now.toISOString());

  return {
    ...file,
    actual: periodAt(resolved.timeline, now),
    withoutOverrides: periodAt(resolve(catalog, { ...facts, overrides: [] }, now).timeline, now),
    sources,
    sold: resolved.sold,
    money: readMoney(file, sources.grants),
    isFeatureGuessed: false,
  };
}
