import { eq } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
import { createOnce } from "./idempotency.server.ts";
import type { ExtensionInput } from "./input.ts";
import type { Override } from "./override.ts";
import { judgeTerms, whyCannotChange } from "./policy.ts";
import { type Preview, previewDraft } from "./preview.server.ts";
import type { Reach } from "./reach.ts";
import { forbid, wrongStatus } from "./refusals.server.ts";
import {
  findRows,
  historiesOf,
  lockRows,
  noSuchOverride,
  type OwnedRow,
  readCreated,
} from "./rows.server.ts";
import { statusOf } from "./status.ts";
import { extendedTerms } from "./terms.ts";
import { createRows, type Draft } from "./transitions.server.ts";

/** Returns a new override. The old one stays in force until the new one is approved. */
export async function extendOverride(
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: ExtensionInput,
  key?: string,
  batchId?: string,
): Promise<Outcome<Override>> {
  const created = await transact(inspector, (tx) =>
    createOnce(tx, { actor, key, asked: [id, input] }, async (mark) => {
      const { catalog, rows } = await lockRows(tx, eq(overrides.id, id));
      const [old] = rows;
      if (!old) return noSuchOverride(id);

      const draft = await draftExtension(tx, actor, catalog, old, input);
      if (!draft.ok) return draft;

      return succeed(await createRows({ tx, actor, catalog }, [{ ...draft.value, batchId }], mark));
    }),
  );
  return readCreated(inspector, created);
}

export async function previewExtension(
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: ExtensionInput,
): Promise<Outcome<Preview & Reach>> {
  return previewDraft(inspector, await proposeExtension(inspector, actor, id, input));
}

/** The override that an extension would make. Nothing is locked or stored. */
export async function proposeExtension(
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: ExtensionInput,
): Promise<Outcome<Draft>> {
  const [old] = await findRows(inspector, eq(overrides.id, id));
  if (!old) return noSuchOverride(id);

  const catalog = await catalogInForce(inspector);
  return draftExtension(inspector, actor, catalog, old, input);
}

async function draftExtension(
  inspector: Inspector,
  actor: Actor,
  catalog: Catalog,
  old: OwnedRow,
  input: ExtensionInput,
): Promise<Outcome<Draft>> {
  const now = inspector.now();
  const status = statusOf(old, now);
  if (status !== "active" && status !== "scheduled") return wrongStatus(status, "extended");

  const why = whyCannotChange(actor, old);
  if (why) return forbid(inspector, actor, old, "extend", why);

  const history = (await historiesOf(inspector, [old.ownerId])).get(old.ownerId) ?? [];
  const extensions = history.filter(({ supersedesId }) => supersedesId === old.id);
  if (extensions.some((row) => statusOf(row, now) === "pending_approval")) {
    return refuse("conflict", "An extension of this override is already awaiting approval.");
  }

  const terms = extendedTerms(old, input, now);
  if (!terms.ok) return terms;

  const verdict = judgeTerms(catalog, actor.role, terms.value, history);
  if (!verdict.ok) return verdict;

  return succeed({
    ...terms.value,
    accountId: old.ownerId,
    findingId: old.findingId,
    supersedesId: old.id,
    whyApproval: verdict.value,
  });
}
