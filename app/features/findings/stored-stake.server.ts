// A finding's monthly amounts are in its `revenue` column, and the rest of its stake in `values`.
import { type SQL, sql } from "drizzle-orm";
import { findings } from "#db/schema/findings.ts";
import type { Amounts } from "./billed.ts";
import type { ComparedValues, FindingKind, Observation } from "./finding.ts";
import { hasMoney, type Stake, type StakeType } from "./stake.ts";

export interface StoredValues extends ComparedValues {
  stake?: Omit<Stake, "monthly">;
}

interface Stored {
  values: StoredValues;
  revenue: Amounts;
}

/** For a finding that an earlier release stored, until it is next seen. */
const USUAL_TYPES: Partial<Record<FindingKind, StakeType>> = {
  paid_but_locked: "at_risk",
  link_conflict: "at_risk",
  unmapped_price: "at_risk",
  unknown_status: "at_risk",
  unlinked_customer: "at_risk",
  disputed: "at_risk",
  access_without_payment: "given_away",
  active_but_unpaid: "given_away",
  duplicate_subscription: "over_billed",
};

export function storedStake({ values, stake }: Observation): Stored {
  if (!stake) return { values, revenue: {} };

  const { monthly, ...rest } = stake;
  return { values: { ...values, stake: rest }, revenue: monthly };
}

export function stakeOf({ kind, values, revenue }: Stored & { kind: FindingKind }): Stake | null {
  const { type = USUAL_TYPES[kind], oneTime = {} } = values.stake ?? {};
  const money = { monthly: revenue, oneTime };
  return type && hasMoney(money) ? { type, ...money } : null;
}

/** It limits nothing, but Postgres then expects 10 currencies, not 100, and spends no time on JIT. */
const A_FEW = sql`limit (select null::bigint)`;

/** Each amount of these findings, as a row. */
export const amountsWhere = (condition: SQL | undefined): SQL => sql`
  select account_id, kind, first_seen_at, resolved_at, term, key as currency, value::float8 as amount,
    coalesce(${findings.values} #>> '{stake,type}', ${JSON.stringify(USUAL_TYPES)}::jsonb ->> kind) as type
  from ${findings},
    lateral (values ('monthly', revenue), ('oneTime', ${findings.values} #> '{stake,oneTime}'))
      as terms (term, amounts),
    lateral (select * from jsonb_each_text(amounts) ${A_FEW}) as by_currency
  where ${condition}`;
