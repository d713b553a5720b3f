import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { DraftProgress } from "#app/features/setup/components/draft-progress.tsx";
import { startDrafting } from "#app/features/setup/drafting.server.ts";
import { catalogText } from "#app/pages/plans/change.server.ts";
import { CatalogEditor } from "#app/pages/plans/components/editor/catalog-editor.tsx";
import { openEditor } from "#app/pages/plans/editor.server.ts";
import { stripeChoices } from "#app/pages/plans/stripe-choices.server.ts";
import { tryText } from "#app/pages/plans/trial.server.ts";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Edit plans");

export const loader = page("editCatalog", ({ inspector }) => openEditor(inspector));

const noFields = z.object({});

export const action = intents({
  draft: intent("editCatalog", noFields, async ({ inspector }) =>
    succeed(await startDrafting(inspector)),
  ),
  stripeChoices: intent("editCatalog", noFields, ({ inspector }) => stripeChoices(inspector)),
  trial: intent("editCatalog", z.object({ text: catalogText }), ({ inspector, input }) =>
    tryText(inspector, input.text),
  ),
});

export default function EditPlans(): ReactNode {
  const { start, ...installation } = useLoaderData<typeof loader>();
  const isFirst = !start || start.version === 0;

  return (
    <>
      <PageHeader
        title={isFirst ? "Review your plans" : "Edit plans"}
        description={
          installation.isInFile
            ? "Your plans are kept in inspector.yaml. Make the edit here, then copy it into that file."
            : "Nothing changes until you save, and you first see who would lose access."
        }
        back={isFirst ? { to: "/setup", label: "Set-up" } : { to: "/plans", label: "Plans" }}
      />
      {start ? (
        <CatalogEditor start={start} installation={installation} />
      ) : (
        <DraftProgress {...installation.drafting} />
      )}
    </>
  );
}
