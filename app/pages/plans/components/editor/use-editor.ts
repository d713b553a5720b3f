import { createContext, useContext, useEffect, useId, useState } from "react";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type CatalogSource, type Edit, editCatalog } from "#app/core/catalog/document.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { useToast } from "#app/platform/ui/toast.tsx";

interface EditorState {
  /** Always a sound catalogue: an edit that would break it is not applied. */
  source: CatalogSource;
  setSource(source: CatalogSource): void;
  /** Saving waits while any control shows something that was not applied. */
  markUnapplied(id: string, isUnapplied: boolean): void;
}

export const EditorContext = createContext<EditorState | null>(null);

function useEditorState(): EditorState {
  const state = useContext(EditorContext);
  if (!state) throw new Error("This control belongs inside a CatalogEditor.");
  return state;
}

/** A form has no lines or paths to point at. */
const withoutPlace = (message: string): string =>
  message.replace(/^inspector\.yaml line \d+: (\S+: )?/gm, "");

/** For buttons and choices, which show the catalogue as it is. A refusal becomes a toast. */
export function useEditor(): { text: string; catalog: Catalog; apply(edit: Edit): void } {
  const { source, setSource } = useEditorState();
  const toast = useToast();

  return {
    ...source,
    apply(edit) {
      const edited = editCatalog(source, edit);
      if (edited.ok) setSource(edited.value);
      else toast(withoutPlace(edited.error.message), "danger");
    },
  };
}

interface TypedEdit {
  problem: string | undefined;
  apply(edit: Edit): void;
  replace(source: Outcome<CatalogSource>): void;
}

/** For controls that keep what was typed, with its `problem`, until it can be applied. */
export function useTypedEdit(): TypedEdit {
  const { source, setSource, markUnapplied } = useEditorState();
  const [problem, setProblem] = useState<string>();
  const id = useId();

  useEffect(() => {
    markUnapplied(id, problem !== undefined);
    return () => markUnapplied(id, false);
  }, [id, problem, markUnapplied]);

  function take(edited: Outcome<CatalogSource>, worded: (message: string) => string): void {
    if (edited.ok) setSource(edited.value);
    setProblem(edited.ok ? undefined : worded(edited.error.message));
  }

  return {
    problem,
    apply: (edit) => take(editCatalog(source, edit), withoutPlace),
    replace: (next) => take(next, String),
  };
}
