import type { Catalog } from "#app/core/catalog/catalog.ts";
import { readSource } from "#app/core/catalog/document.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { type Trial, tryMapping } from "#app/features/setup/learn/try-mapping.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

export type TrialView = Omit<Trial, "comparisons">;

/** Compares a sample of accounts as this text would read them. It saves and writes nothing. */
export async function tryText(inspector: Inspector, text: string): Promise<Outcome<TrialView>> {
  const source = readSource(text);
  return source.ok ? tryCatalog(inspector, source.value.catalog) : source;
}

export async function tryCatalog(
  inspector: Inspector,
  catalog: Catalog,
): Promise<Outcome<TrialView>> {
  if (!isAttached(inspector, catalog)) {
    return refuse("invalid_request", "A trial needs your app's database, and a query or a preset.");
  }

  const trial = await tryMapping(inspector, stripeReader(inspector, "staff"), catalog);
  if (!trial.ok) return trial;

  const { comparisons: _, ...view } = trial.value;
  return succeed(view);
}
