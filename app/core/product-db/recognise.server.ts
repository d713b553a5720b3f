import { PRESET_NAMES, type PresetName } from "#app/core/catalog/product-section.ts";
import type { ProductDatabase } from "./database.ts";
import { isSchemaError } from "./errors.ts";
import { describeFirst } from "./open.server.ts";
import { PRESETS } from "./presets/index.ts";

export interface FittingPreset {
  preset: PresetName;
  label: string;
  query: string;
}

/** The first preset whose query the database accepts. Throws a product error. */
export async function recognisePreset(
  database: ProductDatabase,
): Promise<FittingPreset | undefined> {
  for (const preset of PRESET_NAMES) {
    const { label, layouts } = PRESETS[preset];
    const queries = layouts(database.dialect).map(({ query }) => query);
    if (queries.length === 0) continue;

    try {
      return { preset, label, query: (await describeFirst(database, queries)).query };
    } catch (error) {
      if (!isSchemaError(error)) throw error;
    }
  }
  return undefined;
}
