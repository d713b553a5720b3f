import { isKeptInFile } from "#app/core/catalog/save.server.ts";
import { type Drafting, readDrafting, startDrafting } from "#app/features/setup/drafting.server.ts";
import { type ProductAddresses, productAddresses } from "#app/features/setup/first-run.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { editBase } from "./change.server.ts";

export interface Installation extends ProductAddresses {
  isInFile: boolean;
  drafting: Drafting;
}

export interface EditorStart {
  text: string;
  /** In force when the editor opened; 0 if none was. */
  version: number;
}

/** With no catalogue, the editor starts from a draft, and `start` is null until there is one. */
export async function openEditor(
  inspector: Inspector,
): Promise<Installation & { start: EditorStart | null }> {
  const base = await editBase(inspector);
  const isUntried = Object.values(await readDrafting(inspector)).every((part) => part === null);
  if (!base && isUntried) await startDrafting(inspector);

  const drafting = await readDrafting(inspector);
  const text = base?.source.text ?? drafting.draft?.text;
  return {
    start: text === undefined ? null : { text, version: base?.version ?? 0 },
    isInFile: await isKeptInFile(inspector),
    ...productAddresses(inspector),
    drafting,
  };
}
