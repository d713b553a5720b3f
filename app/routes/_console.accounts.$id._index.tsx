import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { AsOfDialog } from "#app/account-page/components/as-of-dialog.tsx";
import { FeaturesCard } from "#app/account-page/components/features-card.tsx";
import { TimelineCard } from "#app/account-page/components/timeline-card.tsx";
import { loadOverview } from "#app/account-page/overview.server.ts";
import { asOfQuery, loadSubject } from "#app/account-page/subject.server.ts";
import { accountPath } from "#app/accounts/paths.ts";
import { intent, intents, orThrow, page } from "#app/console/route.server.ts";
import { DiagnosisCard } from "#app/diagnosis/components/diagnosis-card.tsx";
import { FindingActions } from "#app/drift/components/finding-actions.tsx";
import { FindingList } from "#app/findings/components/finding-list.tsx";
import { NotesCard } from "#app/notes/components/notes-card.tsx";
import { addNote, deleteNote, noteInput } from "#app/notes/notes.server.ts";
import { EraseDialog } from "#app/privacy/components/erase-dialog.tsx";
import { Card } from "#app/ui/card.tsx";
import { TimeBar } from "#app/ui/time-bar.tsx";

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

  return (
    <>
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
          <TimeBar lanes={lanes} now={moment} nowLabel={isPast ? "Then" : "Now"} />
        </Card>
      )}
      <FeaturesCard
        features={features}
        offers={offers}
        actions={!isPast && <AsOfDialog path={accountPath(accountId)} asOf={null} />}
      />
      <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem]">
        <TimelineCard happenings={timeline} />
        {!isPast && <NotesCard notes={notes} />}
      </div>
      {!isPast && (
        <div className="flex justify-end">
          <EraseDialog accountId={accountId} />
        </div>
      )}
    </>
  );
}
