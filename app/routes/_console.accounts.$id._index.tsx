import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { MembersCard } from "#app/core/accounts/members/components/members-card.tsx";
import { NotesCard } from "#app/core/accounts/notes/components/notes-card.tsx";
import { addNote, deleteNote, noteInput } from "#app/core/accounts/notes/notes.server.ts";
import { accountPath } from "#app/core/accounts/paths.ts";
import { DiagnosisCard } from "#app/features/diagnosis/components/diagnosis-card.tsx";
import { FindingList } from "#app/features/findings/components/finding-list.tsx";
import { ReachNotice } from "#app/features/overrides/components/reach.tsx";
import { EraseDialog } from "#app/features/privacy/components/erase-dialog.tsx";
import { AsOfDialog } from "#app/pages/account/components/as-of-dialog.tsx";
import { FeaturesCard } from "#app/pages/account/components/features-card.tsx";
import { TimelineCard } from "#app/pages/account/components/timeline-card.tsx";
import { loadOverview } from "#app/pages/account/overview.server.ts";
import { asOfQuery, loadSubject } from "#app/pages/account/subject.server.ts";
import { FindingActions } from "#app/pages/drift/components/finding-actions.tsx";
import { intent, intents, orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { TimeBar } from "#app/platform/ui/time-bar.tsx";

export const loader = page("view", async ({ inspector, params, query }) =>
  loadOverview(inspector, orThrow(await loadSubject(inspector, params.id, query(asOfQuery).at))),
);

export const action = intents({
  addNote: intent(
    "writeNotes",
    noteInput,
    ({ inspector, actor, params, input }) => addNote(inspector, actor, params.id ?? "", input.body),
    "Note added.",
  ),
  deleteNote: intent(
    "writeNotes",
    z.object({ note: z.coerce.number().int() }),
    ({ inspector, actor, input }) => deleteNote(inspector, actor, input.note),
    "Note deleted.",
  ),
});

export default function Overview(): ReactNode {
  const overview = useLoaderData<typeof loader>();
  const { accountId, version, moment, isPast, features, offers, findings, lanes, timeline, notes } =
    overview;
  const { clockTime } = overview;
  const nowLabel = isPast ? "Then" : "Now";

  return (
    <>
      {overview.overrides.map((override) => (
        <ReachNotice key={override.id} {...override} />
      ))}
      {!isPast && <DiagnosisCard accountId={accountId} version={version} />}
      {findings.length > 0 && (
        <Card title="Open findings" flush>
          <FindingList
            findings={findings}
            actions={(finding) => <FindingActions finding={finding} />}
            hideAccount
            compact
          />
        </Card>
      )}
      {lanes.length > 0 && (
        <Card title="Access over time">
          <TimeBar
            lanes={lanes}
            now={clockTime ?? moment}
            nowLabel={clockTime ? "Test clock" : nowLabel}
          />
        </Card>
      )}
      <FeaturesCard
        features={features}
        offers={offers}
        actions={!isPast && <AsOfDialog path={accountPath(accountId)} asOf={null} />}
      />
      <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem]">
        <TimelineCard timelineEntries={timeline} />
        {!isPast && (
          <div className="space-y-5">
            <MembersCard {...overview.members} />
            <NotesCard notes={notes} />
          </div>
        )}
      </div>
      {!isPast && (
        <div className="flex justify-end">
          <EraseDialog accountId={accountId} />
        </div>
      )}
    </>
  );
}
