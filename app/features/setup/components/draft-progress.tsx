import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";
import type { Drafting } from "../drafting.server.ts";

export function DraftButton({ children }: { children: ReactNode }): ReactNode {
  return (
    <ActionButton
      intent="draft"
      action="/plans/edit"
      size="sm"
      forbidden={useForbidden("editCatalog")}
    >
      {children}
    </ActionButton>
  );
}

/** The draft under way, kept live, or why the last one failed. */
export function DraftProgress({ step, problem }: Drafting): ReactNode {
  useLiveRefresh({ enabled: step !== null, everyMs: 1000 });

  if (problem) {
    return (
      <Callout
        tone="danger"
        title="No draft could be made"
        actions={<DraftButton>Try again</DraftButton>}
      >
        {problem}
      </Callout>
    );
  }

  return (
    step && (
      <div role="status" className="flex gap-3 rounded-lg border bg-surface px-4 py-3">
        <LoaderCircle aria-hidden className="mt-0.5 size-4 shrink-0 animate-spin text-accent" />
        <div>
          <p className="font-medium">{step}…</p>
          <p className="text-muted">
            This only reads, and can take a minute. You may leave this page.
          </p>
        </div>
      </div>
    )
  );
}
