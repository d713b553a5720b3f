import { type Catalog, findFeature, findPlan } from "#app/core/catalog/catalog.ts";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import { DAY, HOUR, later } from "#app/platform/lib/instants.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { didYouMean } from "#app/platform/lib/text.ts";
import type { OverrideRow } from "#db/schema/overrides.ts";
import type { ApprovalInput, ExtensionInput, TermsInput } from "./input.ts";

export const YEAR = 365 * DAY;

export type Terms = Pick<OverrideRow, "effect" | "reason" | "ticket" | "startsAt" | "expiresAt">;

const invalid = (field: string, message: string): Refusal =>
  refuse("invalid_request", message, field);

export function termsOf(catalog: Catalog, input: TermsInput, now: Date): Outcome<Terms> {
  const effect = effectOf(catalog, input);
  if (!effect.ok) return effect;

  // Access cannot be given for time that has passed.
  const startsAt = input.startsAt && input.startsAt > now ? input.startsAt : now;
  if (startsAt > later(now, YEAR)) return invalid("startsAt", "The start is over a year away.");

  const expiry = expiryOf(input, startsAt, now);
  if (!expiry.ok) return expiry;
  if (expiry.value <= startsAt) return invalid("expiresAt", "The expiry must be after the start.");

  const { reason, ticket = null } = input;
  return succeed({ effect: effect.value, reason, ticket, startsAt, expiresAt: expiry.value });
}

/** The start stays, so a chain of extensions has one length. */
export function extendedTerms(old: Terms, input: ExtensionInput, now: Date): Outcome<Terms> {
  const expiry = expiryOf(input, old.expiresAt, now);
  if (!expiry.ok) return expiry;

  if (expiry.value <= old.expiresAt) {
    return invalid("expiresAt", "The new expiry must be after the present one.");
  }
  return succeed({
    effect: old.effect,
    reason: input.reason,
    ticket: input.ticket ?? old.ticket,
    startsAt: old.startsAt,
    expiresAt: expiry.value,
  });
}

/**
 * The expiry that an approver chose. `from` is when the request takes effect: now, its start, or
 * the expiry of the override that it extends.
 */
export function approvedExpiry(
  asked: Date,
  input: ApprovalInput,
  from: Date,
  now: Date,
): Outcome<Date> {
  if (!input.expiresAt && !input.hours) return succeed(asked);

  const expiry = expiryOf(input, from, now);
  if (!expiry.ok) return expiry;

  if (expiry.value <= from) {
    return invalid("expiresAt", "That is before the request would take effect. Reject it instead.");
  }
  return expiry.value > asked
    ? invalid(
        "expiresAt",
        "That is later than was asked for. An approval can only shorten a request.",
      )
    : expiry;
}

function expiryOf({ expiresAt, hours }: ApprovalInput, from: Date, now: Date): Outcome<Date> {
  if (expiresAt && hours) return invalid("expiresAt", "Give expiresAt or hours, not both.");
  if (hours) return succeed(later(from, hours * HOUR));

  if (!expiresAt) return invalid("expiresAt", "Every override needs an expiry (expiresAt).");
  return expiresAt > now ? succeed(expiresAt) : invalid("expiresAt", "The expiry is in the past.");
}

function effectOf(catalog: Catalog, input: TermsInput): Outcome<OverrideEffect> {
  const { plan, feature, limit, block } = input;

  const given = (["plan", "feature", "block"] as const).filter((name) => input[name]);
  if (given.length > 1) {
    return refuse("invalid_request", `An override has one effect, not ${given.join(" and ")}.`);
  }
  if (limit !== undefined && !feature) {
    return invalid("limit", "A limit needs the feature that it raises.");
  }

  if (feature) return featureEffect(catalog, feature, limit);
  if (plan) {
    if (!findPlan(catalog, plan)) return unknown("plan", plan, catalog.plans);
    return succeed({ type: "plan", plan });
  }
  if (block) {
    const isKnown = block === "all" || findFeature(catalog, block);
    if (!isKnown) return unknown("block", block, catalog.features);
    return succeed({ type: "block", feature: block });
  }
  return refuse("invalid_request", "Give one of plan, feature, feature with limit, or block.");
}

function featureEffect(
  catalog: Catalog,
  feature: string,
  limit: TermsInput["limit"],
): Outcome<OverrideEffect> {
  const known = findFeature(catalog, feature);
  if (!known) return unknown("feature", feature, catalog.features);

  if (known.type === "boolean") {
    if (limit === undefined) return succeed({ type: "feature", feature });
    return invalid("limit", `"${feature}" is on or off, so it takes no limit.`);
  }
  if (limit !== undefined) return succeed({ type: "limit", feature, limit });
  return invalid("limit", `"${feature}" is a limit. Give a number, or unlimited.`);
}

function unknown(field: string, key: string, known: { key: string }[]): Refusal {
  const noun = field === "plan" ? "plan" : "feature";
  const keys = known.map((one) => one.key);
  return invalid(field, `The catalogue has no ${noun} "${key}".${didYouMean(key, keys)}`);
}
