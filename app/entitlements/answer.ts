import { type Catalog, findFeature } from "#app/catalog/catalog.ts";
import type { IsoTime } from "#app/values/instants.ts";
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

const NOTHING = { allowed: false, source: null, plan: null, limit: null, until: null };

/** Reads one answer off a timeline, which is null for an unknown account. */
export function answer(
  catalog: Catalog,
  timeline: Period[] | null,
  question: Question,
  at: Date,
): Answer {
  const [period, ...coming] = periodsFrom(timeline ?? [], at);
  if (!period) {
    return { ...NOTHING, reason: "unknown_account", message: "This account could not be found." };
  }

  const { plan } = period;
  const feature = findFeature(catalog, question.feature);
  const access = feature && period.features[feature.key];
  if (!feature || !access) {
    const message = `There is no feature named "${question.feature}".`;
    return { ...NOTHING, plan, reason: "unknown_feature", message };
  }

  if (!access.allowed) {
    return { ...access, plan, message: denialMessage(catalog, feature, access.reason, plan) };
  }

  const wanted = amountWanted(question);
  if (access.limit === null || wanted <= access.limit) {
    return { ...access, plan, message: `You have access to ${feature.name}.` };
  }

  // A change of source alone does not end this denial; only another limit can.
  const change = coming.findIndex((next) => next.features[feature.key]?.limit !== access.limit);
  return {
    ...NOTHING,
    plan,
    limit: access.limit,
    until: change === -1 ? null : ([period, ...coming][change]?.endsAt ?? null),
    reason: "limit_reached",
    message: limitMessage(catalog, feature, access.limit, plan),
  };
}

/** With neither `usage` nor `amount`, the question is only whether the feature is there. */
const amountWanted = ({ usage, amount }: Question): number =>
  usage == null && amount == null ? 0 : (usage ?? 0) + (amount ?? 1);
