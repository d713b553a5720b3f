import type { ReactNode } from "react";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import { formatCount } from "#app/platform/lib/count.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import { PRODUCT_ORIGIN, type Span } from "../entitlement.ts";
import type { GrantOutcome, Trace } from "../trace.ts";
import { describeReason } from "./reasons.tsx";
import { describeSource, isPurchased } from "./sources.tsx";

/** In the order shown: what decided the answer comes first. */
const GRANT_OUTCOMES: Record<GrantOutcome, Wording> = {
  won: { label: "Decides", tone: "success", description: "The answer comes from this." },
  added: { label: "Adds", tone: "success", description: "Counted on top of the rest." },
  blocked: { label: "Blocked", tone: "danger", description: "A block beats everything." },
  outranked: {
    label: "Outranked",
    tone: "neutral",
    description: "Another source gives as much or more.",
  },
  not_started: { label: "Not yet", tone: "info", description: "It starts later." },
  ended: { label: "Ended", tone: "neutral", description: "It is over." },
};

type PlanOrAddonName = Pick<Catalog["plans"][number], "type" | "key" | "name">;

interface TraceViewProps {
  trace: Trace;
  /** The catalogue's plans and add-ons, for their names. Without them, keys are shown. */
  offers?: readonly PlanOrAddonName[];
}

/** Every source that bears on one feature at one moment, and what became of it. */
export function TraceView({ trace, offers = [] }: TraceViewProps): ReactNode {
  const order = Object.keys(GRANT_OUTCOMES);
  const grants = trace.grants.toSorted(
    (a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict),
  );

  const steps: Step[] = [
    ...trace.blocks.map((block) => ({
      ...block,
      outcome: { ...GRANT_OUTCOMES.blocked, label: "Decides" },
      title: block.feature === "all" ? "Staff blocked all access" : "Staff blocked this feature",
    })),
    ...grants.map((grant) => ({
      ...grant,
      outcome: GRANT_OUTCOMES[grant.verdict],
      title: titleOf(grant, offers),
    })),
    ...trace.lapses.map((cause) => ({
      ...cause,
      outcome: { ...describeReason(cause.reason, cause.detail), label: "Gives nothing" },
      title: describeReason(cause.reason, cause.detail).label,
    })),
  ];

  if (steps.length === 0) {
    return <p className="text-muted">No plan, add-on, trial or override gives this.</p>;
  }

  return (
    <ol aria-label="Sources" className="divide-y">
      {steps.map((step, index) => (
        <StepRow key={index} {...step} />
      ))}
    </ol>
  );
}

function titleOf(
  { kind, offer, gives, origin }: Trace["grants"][number],
  offers: readonly PlanOrAddonName[],
): string {
  const named = offers.find(({ type, key }) => type === offer?.type && key === offer.key);
  const size = gives === true ? null : formatCount(gives);
  const source = isPurchased({ origin }) ? "Bought once" : describeSource(kind).label;
  return [source, named?.name ?? offer?.key, size].filter(Boolean).join(" · ");
}

interface Step extends Span {
  outcome: Wording;
  title: string;
  origin: string | null;
}

function StepRow({ outcome, title, origin, from, until }: Step): ReactNode {
  return (
    <li className="flex flex-wrap gap-x-3 gap-y-1 py-3 first:pt-0 last:pb-0">
      <div className="w-24 shrink-0">
        <WordingBadge {...outcome} />
      </div>
      <div className="min-w-0 flex-1 basis-48 space-y-0.5">
        <p className="wrap-anywhere font-medium">{title}</p>
        <p className="text-[13px] text-muted">
          {outcome.description}
          <Bound word="From" time={from} />
          <Bound word="Until" time={until} />
        </p>
        {origin === PRODUCT_ORIGIN ? (
          <p className="text-[13px] text-muted">From your app's own database.</p>
        ) : (
          origin && <StripeId id={origin} />
        )}
      </div>
    </li>
  );
}

function Bound({ word, time }: { word: string; time: string | null }): ReactNode {
  if (!time) return null;

  return (
    <>
      {` ${word} `}
      <Time value={time} format="datetime" />.
    </>
  );
}
