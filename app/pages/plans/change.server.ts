import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type CatalogChange, catalogChanges } from "#app/core/catalog/changes.ts";
import { type CatalogSource, readSource } from "#app/core/catalog/document.ts";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import {
  type CatalogSave,
  isKeptInFile,
  saveCatalog,
  saveRefusal,
} from "#app/core/catalog/save.server.ts";
import { catalogInForce, catalogOfVersion } from "#app/core/catalog/store.server.ts";
import { storedInForce } from "#app/core/catalog/versions.server.ts";
import {
  type CatalogPreview,
  previewCatalog,
} from "#app/core/entitlements/catalog-preview.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import {
  describeFirst,
  isAttached,
  productDatabases,
  queriesOf,
} from "#app/core/product-db/open.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { hasSameQuery } from "#app/features/setup/drafted-mapping.ts";
import { whyWriteFails } from "#app/features/setup/unlocks.server.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText, storable } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { tryCatalog } from "./trial.server.ts";

const ACCOUNTS_NAMED = 5;
const MAX_TEXT_LENGTH = 500_000;

export const catalogText = z
  .string()
  .max(MAX_TEXT_LENGTH)
  .overwrite((text) => storable(text).replaceAll("\r\n", "\n"));

export const changeInput = z.object({
  text: catalogText,
  basedOn: z.coerce.number().pipe(z.int32().min(0)),
  note: freeText(500).optional(),
});

export interface ChangePreview {
  text: string;
  basedOn: number;
  /** Then the console saves nothing, and the text is for copying. */
  isInFile: boolean;
  changes: CatalogChange[];
  impact: CatalogPreview;
}

/** What an edit starts from. A file is read afresh, since its comments may be newer than our copy. */
export async function editBase(
  inspector: Inspector,
): Promise<{ source: CatalogSource; version: number } | null> {
  const stored = await storedInForce(inspector);
  const source =
    soundFile(inspector) ??
    (stored && { text: stored.source, catalog: await catalogOfVersion(inspector, stored.version) });
  return source ? { source, version: stored?.version ?? 0 } : null;
}

function soundFile({ settings }: Inspector): CatalogSource | null {
  try {
    return readCatalogFile(settings.INSPECTOR_CONFIG);
  } catch {
    // Set-up names the mistake.
    return null;
  }
}

/** Changes nothing, and is refused wherever saving would be, except for a file. */
export async function previewChange(
  inspector: Inspector,
  { text, basedOn }: CatalogSave,
): Promise<Outcome<ChangePreview>> {
  const source = readSource(text);
  if (!source.ok) return source;

  const [before, after] = [await catalogInForce(inspector), source.value.catalog];
  const isInFile = await isKeptInFile(inspector);
  const refusal =
    (isInFile ? null : await saveRefusal(inspector, after, basedOn)) ??
    (await queryRefusal(inspector, before, after));
  if (refusal) return refusal;

  const impact = await previewCatalog(inspector, after, ACCOUNTS_NAMED);
  const isSameProduct = isDeepStrictEqual(before.product, after.product);
  const failure = isSameProduct ? null : await whyWriteFails(inspector, after);
  const trial = readsAlike(before, after) ? null : await tryCatalog(inspector, after);
  const doubt = trial?.ok && trial.value.problem;
  const warnings = [
    ...(doubt ? [`The mapping is probably wrong. ${doubt}`] : []),
    ...(before.version === 0 ? [] : impact.warnings),
    ...(failure ? [`Nothing can be written to your app yet. ${failure}`] : []),
  ];

  const changes = catalogChanges(before, after);
  return succeed({ text, basedOn, isInFile, changes, impact: { ...impact, warnings } });
}

function readsAlike(before: Catalog, after: Catalog): boolean {
  const reading = ({ product, accounts }: Catalog): unknown => ({
    ...product,
    accounts,
    write: null,
  });
  return isDeepStrictEqual(reading(before), reading(after));
}

/** Saves, and starts a scan if the last one no longer says how things stand. */
export async function saveChange(
  inspector: Inspector,
  actor: Actor,
  save: CatalogSave,
): Promise<Outcome<number>> {
  const source = readSource(save.text);
  if (!source.ok) return source;

  const [before, after] = [await catalogInForce(inspector), source.value.catalog];
  const refusal = await queryRefusal(inspector, before, after);
  if (refusal) return refusal;

  const needsScan =
    before.version === 0 ||
    !isDeepStrictEqual([before.product, before.accounts], [after.product, after.accounts]);

  const saved = await saveCatalog(inspector, actor, save);
  if (saved.ok && needsScan) await requestScan(inspector, actor);
  return saved;
}

/** The query also runs under the write role, so a new one must first have run read-only. */
async function queryRefusal(
  inspector: Inspector,
  before: Catalog,
  after: Catalog,
): Promise<Refusal | null> {
  if (hasSameQuery(before.product, after.product) || !isAttached(inspector, after)) return null;

  try {
    const database = productDatabases.read(inspector);
    await database.sample(await describeFirst(database, queriesOf(after, database.dialect)), 1);
    return null;
  } catch (error) {
    if (!isProductError(error)) throw error;
    return refuse("invalid_request", `The query does not run. ${error.message}`);
  }
}
