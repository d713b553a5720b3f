import { type Catalog, findFeature } from "#app/core/catalog/catalog.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type Period, periodsFrom, type Reason, type SourceKind } from "./entitlement.ts";
import { denialMessage, limitMessage } from "./messages.ts";

export interface Question {
  feature: string;
  usage?: number | null;
  amount?: number | null;
}

export interface Answer {
  allowed: boolean;
  reason: Reason;
  /** In words for the customer. */
  message: string;
  source: SourceKind | null;
  plan: string | null;
  limit: number | null;
  until: IsoTime | null;
}

const denial = (reason: Reason, message: string, plan: string | null): Answer => ({
  allowed: false,
  reason,
  message,
  source: null,
  plan,
  limit: null,
  until: null,
});

/** Reads one answer off a timeline, which is null for an unknown account. */
export function answer(
  catalog: Catalog,
  timeline: Period[] | null,
  question: Question,
  at: Date,
): Answer {
  const [period, ...coming] = periodsFrom(timeline ?? [], at);
  if (!period) {
    return denial("unknown_account", "This account could not be found.", null);
  }

  const { plan } = period;
  const feature = findFeature(catalog, question.feature);
  const access = feature && period.features[feature.key];
  if (!feature || !access) {
    return denial("unknown_feature", `There is no feature named "${question.feature}".`, plan);
  }

  const { allowed, reason, source, limit, until } = access;
  if (!allowed || limit === null || amountWanted(question) <= limit) {
    const message = allowed
      ? `${feature.name} is available.`
      : denialMessage(catalog, feature, access, plan);
    return { allowed, reason, message, source, plan, limit, until };
  }

  // A change of source alone does not end this denial; only another limit can.
  const change = coming.findIndex((next) => next.features[feature.key]?.limit !== limit);
  return {
    ...denial("limit_reached", limitMessage(catalog, feature, limit, plan), plan),
    limit,
    until: change === -1 ? null : ([period, ...coming][change]?.endsAt ?? null),
  };
}

/** With neither `usage` nor `amount`, the question is only whether the feature is there. */
const amountWanted = ({ usage, amount }: Question): number =>
  usage == null && amount == null ? 0 : (usage ?? 0) + (amount ?? 1);
