import type { Cause, SourceKind } from "#app/core/entitlements/entitlement.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { AccessStep, Change } from "./changes.ts";

const CAUSES: Record<Cause["kind"], string> = {
  webhook: "A webhook from Stripe",
  replay: "A replayed webhook",
  sync: "A sync from Stripe",
  recheck: "A routine read of Stripe",
  import: "The first import",
  scan: "A drift scan",
  override: "An override",
  link: "A change of linked customer",
  account: "An update to the account",
  catalog: "A change to the catalogue",
  clock: "The clock",
};

export const describeCause = ({ kind, actor }: Cause): string =>
  actor ? `${CAUSES[kind]}, by ${actor}` : CAUSES[kind];

const HOW: Record<SourceKind, string> = {
  plan: " (paid)",
  addon: " (paid)",
  external: " (outside Stripe)",
  trial: " (trial)",
  grace: " (grace)",
  override: " (override)",
  default: "",
};

const ENDINGS: Partial<Record<SourceKind, string>> = {
  plan: "The paid period ended",
  addon: "An add-on ended",
  external: "Access from outside Stripe ended",
  trial: "The trial ended",
  grace: "Grace ran out",
  override: "An override expired",
};

function nameOf({ plan, source, isPurchase }: AccessStep): string {
  if (isPurchase) return `${plan} (bought once)`;
  return source ? plan + HOW[source] : "no plan";
}

/** What a change did, in a line; null if nobody would notice it. */
export function describeChange({ before, after, cause, ...change }: Change): string | null {
  if (!before) return `First seen, with ${nameOf(after)}`;

  const hasMoved = nameOf(before) !== nameOf(after);
  const ended = change.lostSources[0] ?? (hasMoved && before.until ? before.source : null);
  const ranOut = before.isPurchase && ended === "plan" ? "The time that they bought ran out" : null;
  const ending = cause.kind === "clock" && ended && (ranOut ?? ENDINGS[ended]);
  const move = `from ${nameOf(before)} to ${nameOf(after)}`;

  if (hasMoved) return ending ? `${ending}: moved ${move}` : `Moved ${move}`;
  if (ending) return ending;
  if (change.differences.length > 0) return "Access changed";
  if (before.until === after.until) return null;
  return after.until
    ? `${nameOf(after)} has a new end`
    : `${nameOf(after)} is no longer due to end`;
}

export function toneOfChange({ before, differences }: Change): Tone {
  if (!before || differences.length === 0) return "info";
  return differences.some(({ direction }) => direction === "lost") ? "warning" : "success";
}

/** "Gained Export CSV. Projects: 3 to 20." */
export function describeDifferences({ before, differences }: Change): string {
  if (!before) return "";

  return differences
    .map(({ name, before: was, after: is }) => {
      if (is === "Yes") return `Gained ${name}.`;
      return is === "No" ? `Lost ${name}.` : `${name}: ${was === "No" ? "none" : was} to ${is}.`;
    })
    .join(" ");
}
