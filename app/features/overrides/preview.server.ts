import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts, toOverrideFacts } from "#app/core/entitlements/account-facts.server.ts";
import { type AccountFacts, NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import { type IsoTime, latest } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type OverrideImpact, overrideImpact } from "./override-impact.ts";
import { expectedReach } from "./reach.server.ts";
import type { Reach } from "./reach.ts";
import { findRows, noSuchOverride, sameBatchAs } from "./rows.server.ts";
import { isOpen, statusOf } from "./status.ts";
import type { Draft } from "./transitions.server.ts";
import { describeEffect } from "./words.ts";

export interface Preview extends OverrideImpact {
  description: string;
  /** When the change begins; null if at once. */
  from: IsoTime | null;
  expiresAt: IsoTime;
  whyApproval: string | null;
}

export async function previewDraft(
  inspector: Inspector,
  proposal: Outcome<Draft>,
): Promise<Outcome<Preview & Reach>> {
  if (!proposal.ok) return proposal;
  const draft = proposal.value;

  const catalog = await catalogInForce(inspector);
  const facts = await factsOf(inspector, draft.accountId);
  const reach = await expectedReach(inspector, catalog, draft);
  return succeed({ ...previewAdding(catalog, facts, draft, inspector.now()), ...reach });
}

export function previewAdding(
  catalog: Catalog,
  facts: AccountFacts,
  draft: Omit<Draft, "accountId">,
  now: Date,
): Preview {
  const added = toOverrideFacts({ ...draft, id: "draft", createdAt: now });
  const superseded = facts.overrides.find(({ id }) => id === draft.supersedesId);

  // An extension changes nothing until the old expiry.
  const from = latest([added.isImmediate ? null : added.startsAt, superseded?.expiresAt ?? null]);
  const at = from && new Date(from) > now ? new Date(from) : now;

  return {
    ...overrideImpact(catalog, facts, [...facts.overrides, added], at),
    description: describeEffect(catalog, draft.effect),
    from: at > now ? from : null,
    expiresAt: added.expiresAt,
    whyApproval: draft.whyApproval,
  };
}

export interface StoredPreview extends Preview {
  /** How many overrides of its bulk grant are open, itself included. */
  batchSize: number;
}

/** What approving or revoking a stored override would do to its account. */
export async function previewStored(
  inspector: Inspector,
  id: string,
  action: "approve" | "revoke",
): Promise<Outcome<StoredPreview>> {
  const batch = await findRows(inspector, sameBatchAs(id));
  const row = batch.find((one) => one.id === id);
  if (!row) return noSuchOverride(id);

  const now = inspector.now();
  const catalog = await catalogInForce(inspector);
  const facts = await factsOf(inspector, row.ownerId);
  const batchSize = batch.filter((one) => isOpen(statusOf(one, now))).length;

  const adding = previewAdding(catalog, facts, row, now);
  if (action === "approve") return succeed({ ...adding, batchSize });

  const others = facts.overrides.filter((override) => override.id !== id);
  const removing = overrideImpact(catalog, facts, others, new Date(adding.from ?? now));
  return succeed({ ...adding, ...removing, batchSize });
}

export async function factsOf(inspector: Inspector, accountId: string): Promise<AccountFacts> {
  const [account] = await loadAccountFacts(inspector, [accountId]);
  return account?.facts ?? NOTHING_BOUGHT;
}
