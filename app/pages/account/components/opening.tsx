import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import type { ReactNode } from "react";
import { incidentPath } from "#app/features/incidents/incident.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { TONE_SOFT, TONE_SOLID } from "#app/platform/ui/tone.ts";
import type { Experience } from "../experience.ts";
import type { Summary } from "../summary.server.ts";
import type { LiveState } from "./use-live.ts";

const LEAD = "font-medium text-[17px] leading-snug tracking-tight";

/** What we knew stands until a fresh read says otherwise. */
export const experienceOf = (
  { experience: known }: Summary,
  { live, isAsking }: LiveState,
): Experience | null => live?.experience ?? (live && !isAsking ? null : known);

interface OpeningProps {
  account: Summary;
  experience: Experience | null;
  /** Until there is an answer, nothing has been seen to work, so nothing is green. */
  live: LiveState["live"];
}

/** The page's first sentence and its colour: what the customer experiences. */
export function Opening({ account, experience, live }: OpeningProps): ReactNode {
  const { headline, outlook, external } = account;
  if (!headline) return null;

  const tone = experience?.tone ?? live?.tone ?? "neutral";
  const isUnnamed = external && !external.plan;
  const { opening, time, closing } = headline;
  // "Pays for Pro" does not say why it is amber.
  const isUnexplained = !experience && headline.source === "plan" && tone === "warning";

  return (
    <section
      aria-label="What the customer experiences"
      data-tone={tone}
      className={clsx("flex gap-3 rounded-r-lg", experience && TONE_SOFT[tone])}
    >
      <span aria-hidden className={clsx("w-1 shrink-0 rounded-full", TONE_SOLID[tone])} />
      <div className={clsx("wrap-anywhere min-w-0 space-y-0.5", experience && "py-2.5 pr-4")}>
        {experience && <p className={LEAD}>{experience.text}</p>}
        <p className={clsx("text-ink", !experience && LEAD)}>
          {experience && <Onset {...experience} />}
          {isUnnamed && "Has access from outside Stripe, on a plan that we cannot name. "}
          {(experience || isUnnamed) && "By our record: "}
          {opening}
          {time && <Time value={time} format="datetime" />}
          {closing}
          {isUnexplained && (
            <span className="ml-2">
              <Badge tone={tone}>{live?.title}</Badge>
            </span>
          )}
        </p>
        {outlook.map((sentence, index) => (
          <p key={index} className="text-ink">
            {sentence.opening}
            <Time value={sentence.time} format="date" />
            {sentence.closing}
          </p>
        ))}
        {external && (
          <p className="text-muted">
            Granted by your app, for the reason{" "}
            <q className="font-medium text-ink">{external.reason}</q>.
          </p>
        )}
      </div>
    </section>
  );
}

function Onset({ since, incident }: Experience): ReactNode {
  if (!since) return null;

  return (
    <>
      First seen <Time value={since} format="age" />
      {incident && (
        <>
          , as part of{" "}
          <Link to={incidentPath(incident)} className="font-medium underline">
            an incident
          </Link>
        </>
      )}
      .{" "}
    </>
  );
}
