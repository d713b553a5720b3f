// The console's previews: what a change does to our record, and how far it gets in the product.
import { eq } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { toOverrideFacts } from "#app/core/entitlements/account-facts.server.ts";
import { forecastNotices } from "#app/features/reach/notices.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { overrides } from "#db/schema/overrides.ts";
import { backgroundOf } from "./background.server.ts";
import type { Background } from "./background.ts";
import {
  factsOf,
  type Preview,
  previewDraft,
  previewStored,
  type StoredPreview,
} from "./preview.server.ts";
import { expectedReach } from "./reach.server.ts";
import { fitsInRow, noticeOfReach } from "./reach.ts";
import { findRows, noSuchOverride } from "./rows.server.ts";
import type { Draft } from "./transitions.server.ts";

export type WithNotices<T> = T & { notices: Notice[] };

export async function forecastDraft(
  inspector: Inspector,
  proposal: Outcome<Draft>,
): Promise<Outcome<WithNotices<Preview>>> {
  if (!proposal.ok) return proposal;

  const preview = await previewDraft(inspector, proposal);
  if (!preview.ok) return preview;
  return succeed({ ...preview.value, notices: await noticesOfAdding(inspector, proposal.value) });
}

export type ApprovalPreview = WithNotices<StoredPreview> & { background: Background };

export async function forecastApproval(
  inspector: Inspector,
  id: string,
): Promise<Outcome<ApprovalPreview>> {
  const [[row], preview, background] = await Promise.all([
    findRows(inspector, eq(overrides.id, id)),
    previewStored(inspector, id, "approve"),
    backgroundOf(inspector, id),
  ]);
  if (!row || !preview.ok || !background.ok) return noSuchOverride(id);

  const approved = { ...row, accountId: row.ownerId, whyApproval: null };
  const notices = await noticesOfAdding(inspector, approved);
  return succeed({ ...preview.value, background: background.value, notices });
}

export async function forecastRevocation(
  inspector: Inspector,
  id: string,
): Promise<Outcome<WithNotices<StoredPreview>>> {
  const [[row], preview] = await Promise.all([
    findRows(inspector, eq(overrides.id, id)),
    previewStored(inspector, id, "revoke"),
  ]);
  if (!row || !preview.ok) return noSuchOverride(id);
  if (!row.approvedAt || !fitsInRow(row.effect)) return succeed({ ...preview.value, notices: [] });

  const facts = await factsOf(inspector, row.ownerId);
  const after = { ...facts, overrides: facts.overrides.filter((one) => one.id !== id) };
  const notices = await forecastNotices(inspector, [row.ownerId], after, { isOverride: true });
  return succeed({ ...preview.value, notices });
}

async function noticesOfAdding(inspector: Inspector, draft: Draft): Promise<Notice[]> {
  const { accountId, effect, startsAt, whyApproval, supersedesId } = draft;
  const now = inspector.now();
  if (whyApproval || startsAt > now || !fitsInRow(effect)) {
    return [noticeOfReach(await expectedReach(inspector, await catalogInForce(inspector), draft))];
  }

  const facts = await factsOf(inspector, accountId);
  const kept = facts.overrides.filter(({ id }) => id !== supersedesId);
  const added = toOverrideFacts({ ...draft, id: "draft", createdAt: now });
  const after = { ...facts, overrides: [...kept, added] };
  return forecastNotices(inspector, [accountId], after, { isOverride: true });
}
