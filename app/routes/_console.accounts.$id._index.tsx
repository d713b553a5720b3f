import { useLoaderData, useOutletContext } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { MembersCard } from "#app/core/accounts/members/components/members-card.tsx";
import { NotesCard } from "#app/core/accounts/notes/components/notes-card.tsx";
import { addNote, deleteNote, noteInput } from "#app/core/accounts/notes/notes.server.ts";
import { accountPath } from "#app/core/accounts/paths.ts";
import { ReachNotice } from "#app/features/overrides/components/reach.tsx";
import { EraseDialog } from "#app/features/privacy/components/erase-dialog.tsx";
import { AccessBarCard } from "#app/pages/account/components/access-bar-card.tsx";
import { AsOfDialog } from "#app/pages/account/components/as-of-dialog.tsx";
import { DiagnosisCard } from "#app/pages/account/components/diagnosis-card.tsx";
import { FeaturesCard } from "#app/pages/account/components/features-card.tsx";
import { FindingsCard } from "#app/pages/account/components/findings-card.tsx";
import { TimelineCard } from "#app/pages/account/components/timeline-card.tsx";
import type { AccountContext } from "#app/pages/account/components/use-live.ts";
import { loadOverview } from "#app/pages/account/overview.server.ts";
import { asOfQuery, loadSubject } from "#app/pages/account/subject.server.ts";
import { intent, intents, orThrow, page } from "#app/pages/route-kit/route.server.ts";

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
  const { accountId, isPast, features, offers, findings, timeline, notes } = overview;
  const context = useOutletContext<AccountContext>();
  // That some other override has arrived is no good news while they are locked out.
  const notices = overview.overrides.filter(
    ({ reach }) => !context.isLockedOut || reach === "pending" || reach === "none",
  );

  return (
    <>
      {!isPast && <DiagnosisCard {...context} features={features.map(({ feature }) => feature)} />}
      {notices.map((override) => (
        <ReachNotice key={override.id} {...override} />
      ))}
      <FindingsCard findings={findings} />
      <AccessBarCard {...overview} isLockedOut={context.isLockedOut} />
      <FeaturesCard
        {...context}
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
