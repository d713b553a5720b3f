import { existsSync } from "node:fs";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { isFileHeld } from "./adopt.server.ts";
import type { Catalog } from "./catalog.ts";
import { catalogChanges } from "./changes.ts";
import { parseCatalog } from "./parse.ts";
import { catalogInForce } from "./store.server.ts";
import {
  insertCatalog,
  isFromFile,
  lockCatalog,
  putInForce,
  storedInForce,
} from "./versions.server.ts";

export interface CatalogSave {
  text: string;
  /** The version that was in force when the edit began; 0 if there was none. */
  basedOn: number;
  note?: string | undefined;
}

const hasFile = async (inspector: Inspector): Promise<boolean> =>
  existsSync(inspector.settings.INSPECTOR_CONFIG) || isFileHeld(inspector);

/** A file is the only truth if any replica has one, has had one, or will read one at its next start. */
export const isKeptInFile = async (inspector: Inspector): Promise<boolean> =>
  (await hasFile(inspector)) || isFromFile(inspector);

/** Why the console may not put this catalogue in force; null if it may. */
export async function saveRefusal(
  inspector: Inspector,
  catalog: Catalog,
  basedOn: number,
): Promise<Refusal | null> {
  if (await isKeptInFile(inspector)) {
    return refuse("conflict", "The catalogue is kept in inspector.yaml. Edit that file instead.");
  }

  const present = await storedInForce(inspector);
  if (present && present.version !== basedOn) {
    return refuse(
      "conflict",
      `${present.savedBy} saved version ${present.version} while you were editing, so yours was not saved. Open Plans in another tab to see it, and make your changes there.`,
    );
  }
  return freeSqlRefusal(catalog);
}

/** Whoever holds an admin's session must not be able to run their own SQL with the write role. */
function freeSqlRefusal({ product }: Catalog): Refusal | null {
  if (!product?.write?.sql) return null;
  return refuse(
    "invalid_request",
    "The console takes no SQL for writing. Replace product.write.sql with a table and its columns, or keep the catalogue in inspector.yaml.",
  );
}

/** Puts a new version in force, on every replica at once, and returns its number. */
export async function saveCatalog(
  inspector: Inspector,
  actor: Actor,
  save: CatalogSave,
): Promise<Outcome<number>> {
  const parsed = parseCatalog(save.text);
  if (!parsed.ok) return parsed;

  return transact(inspector, async (tx) => {
    await lockCatalog(tx);
    const refusal = await saveRefusal(tx, parsed.value, save.basedOn);
    return refusal ?? succeed(await addVersion(tx, actor, parsed.value, save));
  });
}

/** Hands a file's catalogue to the console. A missing file alone may be a mount that failed. */
export function detachFile(inspector: Inspector, actor: Actor): Promise<Outcome<number>> {
  return transact(inspector, async (tx) => {
    await lockCatalog(tx);
    const present = await storedInForce(tx);
    if (present?.savedBy !== null) return refuse("conflict", "No file is in force.");
    if (await hasFile(tx)) {
      const file = tx.settings.INSPECTOR_CONFIG;
      return refuse(
        "conflict",
        `First remove ${file}, and stop every process that started with it.`,
      );
    }

    const { version: _, ...catalog } = await catalogInForce(tx);
    const save = { text: present.source, note: "Moved from the file to the console" };
    return freeSqlRefusal(catalog) ?? succeed(await addVersion(tx, actor, catalog, save));
  });
}

async function addVersion(
  tx: InTransaction,
  actor: Actor,
  catalog: Catalog,
  { text, note }: Omit<CatalogSave, "basedOn">,
): Promise<number> {
  const changes = catalogChanges(await catalogInForce(tx), catalog);
  const side = (which: "before" | "after"): object =>
    Object.fromEntries(changes.map((change) => [change.label, change[which]]));

  const version = await insertCatalog(tx, { source: text, savedBy: actor.name, note });
  await putInForce(tx, version, catalog, {
    actor,
    action: "catalog.saved",
    reason: note,
    before: side("before"),
    after: side("after"),
  });
  return version;
}
