import { Clock, CreditCard, KeyRound, type LucideIcon, StickyNote, UserRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { Timeline, type TimelineItem } from "#app/platform/ui/timeline.tsx";
import type { TimelineEntry } from "../timeline-entry.ts";

const ICONS: Record<TimelineEntry["kind"], LucideIcon> = {
  stripe: CreditCard,
  access: KeyRound,
  clock: Clock,
  staff: UserRound,
  note: StickyNote,
};

const AT_FIRST = 10;

export function TimelineCard({
  timelineEntries,
}: {
  timelineEntries: readonly TimelineEntry[];
}): ReactNode {
  const [isExpanded, setExpanded] = useState(false);
  const shown = isExpanded ? timelineEntries : timelineEntries.slice(0, AT_FIRST);
  const hidden = timelineEntries.length - shown.length;

  return (
    <Card title="Timeline" description="Stripe, changes of access and staff, newest first.">
      {shown.length > 0 ? (
        <Timeline items={shown.map(itemOf)} />
      ) : (
        <EmptyState title="Nothing yet" />
      )}
      {hidden > 0 && (
        <Button size="sm" className="mt-5" onClick={() => setExpanded(true)}>
          Show {hidden} older
        </Button>
      )}
    </Card>
  );
}

const itemOf = ({ kind, detail, until, changes = [], ...item }: TimelineEntry): TimelineItem => ({
  ...item,
  icon: ICONS[kind],
  detail: (detail || until || changes.length > 0) && (
    <p className="line-clamp-4 whitespace-pre-wrap">
      {until && (
        <>
          Until <Time value={until} format="datetime" />.{" "}
        </>
      )}
      {changes.map(({ opening, time, closing }) => (
        <span key={opening}>
          {opening}
          {time && <Time value={time} format="date" />}
          {closing}{" "}
        </span>
      ))}
      {detail}
    </p>
  ),
});
