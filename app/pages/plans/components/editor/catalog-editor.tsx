import { useNavigate, useSearchParams } from "@remix-run/react";
import { type ReactNode, useCallback, useState } from "react";
import { catalogChanges } from "#app/core/catalog/changes.ts";
import { type CatalogSource, readSource } from "#app/core/catalog/document.ts";
import { plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Tabs } from "#app/platform/ui/tabs.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { EditorStart, Installation } from "../../editor.server.ts";
import type { StripeChoice } from "../../stripe-choices.server.ts";
import { ChangeDialog } from "../change-dialog.tsx";
import { useAnswer } from "../use-answer.ts";
import { FeaturesCard } from "./features-card.tsx";
import { MappingTab } from "./mapping-tab.tsx";
import { OffersCard } from "./offers-card.tsx";
import { TextTab } from "./text-tab.tsx";
import { UnlocksTab } from "./unlocks-tab.tsx";
import { EditorContext } from "./use-editor.ts";
import { SAVED, useLeaveWarning } from "./use-leave-warning.ts";

const TABS = [
  { id: "plans", label: "Plans and features" },
  { id: "mapping", label: "Your app's data" },
  { id: "unlocks", label: "Unlocks" },
  { id: "text", label: "YAML" },
] as const;

function sourceOf(text: string): CatalogSource {
  const source = readSource(text);
  if (!source.ok) throw new Error(source.error.message);
  return source.value;
}

/** Every tab edits one text, which stays in the browser until it is saved. */
export function CatalogEditor(props: {
  start: EditorStart;
  installation: Installation;
}): ReactNode {
  const { installation } = props;
  // Kept as it was on opening, so that the server can tell if someone else has saved since.
  const [start] = useState(() => ({ ...sourceOf(props.start.text), version: props.start.version }));
  const [source, setSource] = useState<CatalogSource>(start);
  const [unapplied, setUnapplied] = useState<string[]>([]);
  const markUnapplied = useCallback((id: string, isUnapplied: boolean) => {
    setUnapplied((ids) => [...ids.filter((other) => other !== id), ...(isUnapplied ? [id] : [])]);
  }, []);

  const navigate = useNavigate();
  const asked = useSearchParams()[0].get("tab");
  const tab = TABS.find(({ id }) => id === asked)?.id ?? "plans";
  const stripe = useAnswer<StripeChoice[]>("/plans/edit", "stripeChoices");

  const isFirst = start.version === 0;
  const isEdited = source.text !== start.text;
  const remarks = isFirst && installation.drafting.draft?.remarks;
  useLeaveWarning(isEdited);

  function status(): string {
    if (unapplied.length > 0) return "Correct what is marked in red.";
    if (isFirst) return "This is a draft. Nothing is in force yet.";
    if (!isEdited) return "No changes yet.";
    const { length } = catalogChanges(start.catalog, source.catalog);
    return length > 0
      ? `${plural(length, "change")}, not saved.`
      : "Only comments or layout differ.";
  }

  return (
    <EditorContext.Provider value={{ source, setSource, markUnapplied }}>
      <Tabs tabs={TABS.map(({ id, label }) => ({ to: `?tab=${id}`, label, active: id === tab }))} />
      {tab === "plans" && (
        <>
          {remarks && <Callout title="Drafted for you">{withCode(remarks.join(" "))}</Callout>}
          <OffersCard stripe={stripe} />
          <FeaturesCard />
        </>
      )}
      {tab === "mapping" && <MappingTab {...installation} />}
      {tab === "unlocks" && <UnlocksTab {...installation} />}
      {tab === "text" && <TextTab />}
      <div className="sticky bottom-3 flex flex-wrap items-center justify-between gap-3 rounded-xl border bg-surface px-4 py-3 shadow-overlay sm:px-5">
        <p role="status" className="text-muted">
          {status()}
        </p>
        {isFirst && tab === "plans" && unapplied.length === 0 ? (
          <LinkButton to="?tab=mapping" variant="primary">
            Next: your app's data
          </LinkButton>
        ) : (
          <ChangeDialog
            label={installation.isInFile ? "Review and copy" : "Review and save"}
            title="Review the change"
            variant="primary"
            disabled={unapplied.length > 0 || !(isFirst || isEdited)}
            values={{ text: source.text, basedOn: start.version }}
            onSuccess={() =>
              navigate(isFirst || tab === "mapping" || tab === "unlocks" ? "/setup" : "/plans", {
                state: SAVED,
              })
            }
          />
        )}
      </div>
    </EditorContext.Provider>
  );
}
