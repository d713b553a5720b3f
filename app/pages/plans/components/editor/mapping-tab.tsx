import type { ReactNode } from "react";
import type { Edit } from "#app/core/catalog/document.ts";
import { setSetting, takeMapping } from "#app/core/catalog/edits.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import { DraftButton, DraftProgress } from "#app/features/setup/components/draft-progress.tsx";
import { MappingReasons } from "#app/features/setup/components/mapping-reasons.tsx";
import { RolesSql } from "#app/features/setup/components/write-role.tsx";
import { draftedMapping } from "#app/features/setup/drafted-mapping.ts";
import type { Drafting } from "#app/features/setup/drafting.server.ts";
import { andList } from "#app/platform/lib/text.ts";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { Installation } from "../../editor.server.ts";
import { Choice, EditInput } from "./controls.tsx";
import { TrialCard } from "./trial-card.tsx";
import { useEditor } from "./use-editor.ts";
import { WordsCard } from "./words-card.tsx";

export function MappingTab({ hasReadUrl, drafting }: Installation): ReactNode {
  const { product } = useEditor().catalog;

  if (!hasReadUrl) {
    return (
      <Card>
        <EmptyState
          kind="unchecked"
          title="Your app's database is not connected"
          description={withCode(
            "Set `PRODUCT_DATABASE_URL` to a role that can only read, and start the server again. Until then, a report cannot find who is locked out. You can save your plans now and come back.",
          )}
        />
      </Card>
    );
  }

  return (
    <>
      <ReasonsCard {...drafting} />
      {product && <TrialCard />}
      {product && <WordsCard />}
      <QueryCard />
    </>
  );
}

function ReasonsCard(drafting: Drafting): ReactNode {
  const { catalog, apply } = useEditor();
  const { drafted, isInUse } = draftedMapping(drafting.draft, catalog.product);
  const { draft, step } = drafting;

  return (
    <Card
      title={isInUse ? "Why this mapping was chosen" : "Let the inspector work it out"}
      description="It samples your tables, and keeps the reading that agrees with Stripe most."
      actions={!step && <DraftButton>{draft ? "Work it out again" : "Work it out"}</DraftButton>}
    >
      {(draft || step || drafting.problem) && (
        <div className="space-y-3">
          <DraftProgress {...drafting} />
          {drafted && !isInUse && (
            <>
              <Callout
                title={
                  catalog.product ? "It found a mapping other than yours" : "It found a mapping"
                }
                actions={
                  <Button size="sm" onClick={() => apply(takeMapping(drafted))}>
                    Use this mapping
                  </Button>
                }
              />
              <CodeBlock code={drafted.product?.query ?? `preset: ${drafted.product?.preset}`} />
            </>
          )}
          {draft && !drafted && (
            <Callout tone="danger" title="No mapping was found">
              {withCode((!draft.mapping && draft.remarks.at(-1)) || "Write the query below.")}
            </Callout>
          )}
          {draft?.mapping && <MappingReasons {...draft.mapping} />}
          {isInUse && <RolesSql {...drafting} />}
        </div>
      )}
    </Card>
  );
}

/** A query takes the place of a preset. With neither, the app is not read. */
const setQuery =
  (query: string): Edit =>
  (document, catalog) => {
    if (!query && !catalog.product) return;
    setSetting(["product"], "preset", null)(document, catalog);
    setSetting(["product"], "query", query)(document, catalog);
  };

function QueryCard(): ReactNode {
  const { product, accounts } = useEditor().catalog;

  return (
    <Card
      title="How your app is read"
      description="The query runs read-only, so it is safe to edit and try."
    >
      <div className="space-y-4">
        {product?.preset && (
          <p>
            The <code>{product.preset}</code> preset reads your tables. A query typed here takes its
            place.
          </p>
        )}
        <div>
          <EditInput
            label="Query"
            rows={product?.preset ? 2 : 8}
            placeholder="select id as account_id, email, stripe_customer_id, plan, status from users"
            value={product?.query ?? ""}
            toEdit={setQuery}
          />
          <p className="mt-1 text-[13px] text-muted">
            {withCode(
              "Return `account_id`, and at least one of `plan`, `status` and `has_access`.",
            )}
          </p>
        </div>
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <span aria-hidden>Stripe metadata that holds the account's id</span>
          <EditInput
            label="Stripe metadata that holds the account's id"
            value={accounts.metadata_key.join(", ")}
            invalid="Name one key, or several with commas."
            toEdit={(typed) => setSetting(["accounts"], "metadata_key", typed.split(/\s*,\s*/))}
            className="w-64"
          />
        </div>
        {product && <PastDue />}
        <Unconfirmed />
      </div>
    </Card>
  );
}

const PAST_DUE = [
  { value: "keeps", label: "Keeps access" },
  { value: "locks", label: "Locks the account" },
  { value: "grace", label: "Keeps access for the grace period" },
  { value: "unknown", label: "Not known, so do not judge these" },
];

function PastDue(): ReactNode {
  const { catalog, apply } = useEditor();
  const { past_due, preset } = catalog.product ?? {};
  const label = "While Stripe retries a failed payment, your app";

  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <span aria-hidden>{label}</span>
      <Choice
        label={label}
        value={past_due ?? (preset ? "" : "grace")}
        options={preset ? [{ value: "", label: "Does as its preset says" }, ...PAST_DUE] : PAST_DUE}
        onChange={(rule) => apply(setSetting(["product"], "past_due", rule || null))}
      />
    </div>
  );
}

function Unconfirmed(): ReactNode {
  const { catalog, apply } = useEditor();
  const kinds = catalog.product?.unconfirmed ?? [];
  if (kinds.length === 0) return null;

  return (
    <Callout
      title="Some findings will only be questions"
      actions={
        <Button size="sm" onClick={() => apply(setSetting(["product"], "unconfirmed", null))}>
          The query is right
        </Button>
      }
    >
      Your data did not show that the query gets these right, so they send no alert:{" "}
      {andList(kinds.map((kind) => FINDING_KINDS[kind].label.toLowerCase()))}.
    </Callout>
  );
}
