// The times at which an account was without what it had paid for.
import { type Catalog, findFeature } from "#app/core/catalog/catalog.ts";
import type { Access, Reason } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementVersion } from "#app/core/entitlements/records.server.ts";
import type { Finding } from "#app/features/findings/lifecycle.server.ts";
import { earliest, type IsoTime, latest, MINUTE } from "#app/platform/lib/instants.ts";
import { stepsOf } from "./changes.ts";
import type { Stretch } from "./spans.ts";

export type LockoutFinding = Pick<
  Finding,
  "kind" | "values" | "onset" | "firstSeenAt" | "resolvedAt"
>;

export interface Lockout extends Stretch {
  /** The page's moment, if it is not over. */
  to: IsoTime;
  /** Of the whole plan, rather than of one feature. */
  isWhole: boolean;
}

/** A webhook takes a moment to arrive, and nobody would call that a lock-out. */
const SHORTEST = 5 * MINUTE;

/** From findings, resolved ones included. */
export function lockoutsByApp(
  catalog: Catalog,
  findings: LockoutFinding[],
  moment: Date,
): Lockout[] {
  const now = moment.toISOString();

  return findings.flatMap(({ kind, values, onset, firstSeenAt, resolvedAt }) => {
    const { feature, allowed } = values.product ?? {};
    const isWhole = kind === "paid_but_locked";
    if (!isWhole && allowed !== false) return [];

    // An event that merely came before the finding does not date it.
    const began = onset?.event?.isMissed ? onset.at : undefined;
    const from = began ?? firstSeenAt.toISOString();
    const to = earliest([resolvedAt?.toISOString() ?? null, now]) ?? now;
    const name = findFeature(catalog, String(feature))?.name ?? feature;
    const what = isWhole ? "By your app" : `Of ${name}, by your app`;
    const label = began ? what : `${what}, perhaps from earlier`;
    return from <= to ? { label, from, to, isWhole } : [];
  });
}

const WHY: Partial<Record<Reason, string>> = {
  payment_failed: "While unpaid",
  payment_pending: "While their payment was pending",
  disputed: "During a dispute",
};

/** These were meant, and an invoice that covers the time does not make them a lock-out. */
const INTENDED: Reason[] = ["blocked", "paused", "refunded"];

/**
 * Where our record gave no plan during time that is paid for. An invoice that is paid late covers
 * its whole period, so the payments alone would show no gap.
 */
export function lockoutsByRecord(
  versions: EntitlementVersion[],
  paid: Stretch[],
  { moment, hasOwnRecord }: { moment: Date; hasOwnRecord: boolean },
): Lockout[] {
  const steps = versions.flatMap((version, index) =>
    stepsOf(version, versions[index + 1]?.updatedAt ?? moment),
  );

  function whyLocked({ source, features }: Access): string | undefined {
    const reasons = Object.values(features).map(({ reason }) => reason);
    const hasPlan = source !== null && source !== "default";
    if (hasPlan || reasons.some((reason) => INTENDED.includes(reason))) return undefined;

    const [why] = reasons.flatMap((reason) => WHY[reason] ?? []);
    // An app with a record of its own may have been more patient, and did not wait for ours.
    if (hasOwnRecord) return why && `${why}, by our record`;
    return why ?? "Our record lacked the payment";
  }

  return steps.flatMap(({ at, access }, index) => {
    const label = whyLocked(access);
    const end = steps[index + 1]?.at ?? moment.toISOString();

    return paid.flatMap((stretch) => {
      const from = latest([at, stretch.from]) ?? at;
      const to = earliest([end, stretch.to]) ?? end;
      const isLong = Date.parse(to) - Date.parse(from) >= SHORTEST;
      return label && isLong ? { label, from, to, isWhole: true } : [];
    });
  });
}

/** What is left of a stretch once the lock-outs are cut out of it. */
export const outside = (lockouts: Lockout[], stretch: Stretch): Stretch[] =>
  lockouts
    .filter(({ isWhole }) => isWhole)
    .reduce(
      (pieces, { from, to }) =>
        pieces
          .flatMap((piece) => [
            { ...piece, to: earliest([piece.to, from]) },
            { ...piece, from: latest([piece.from, to]) ?? to },
          ])
          .filter((piece) => piece.to === null || piece.from < piece.to),
      [stretch],
    );
