import { and, eq } from "drizzle-orm";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { findings } from "#db/schema/findings.ts";
import { createOnce } from "./idempotency.server.ts";
import type { GrantInput } from "./input.ts";
import type { Override } from "./override.ts";
import { judgeTerms } from "./policy.ts";
import { type Preview, previewDraft } from "./preview.server.ts";
import type { Reach } from "./reach.ts";
import { historiesOf, readCreated } from "./rows.server.ts";
import { termsOf } from "./terms.ts";
import { createRows, type Draft } from "./transitions.server.ts";

/** Grants or blocks at once if policy allows, and otherwise asks for approval. */
export async function grantOverride(
  inspector: Inspector,
  actor: Actor,
  input: GrantInput,
  key?: string,
  batchId?: string,
): Promise<Outcome<Override>> {
  const account = await requireAccount(inspector, input.account);
  if (!account.ok) return account;
  const { accountId } = account.value;

  const created = await transact(inspector, (tx) =>
    createOnce(tx, { actor, key, asked: input }, async (mark) => {
      const catalog = await lockAccounts(tx, [accountId]);
      const draft = await draftGrant(tx, actor, catalog, { ...input, account: accountId });
      if (!draft.ok) return draft;

      return succeed(await createRows({ tx, actor, catalog }, [{ ...draft.value, batchId }], mark));
    }),
  );
  return readCreated(inspector, created);
}

export async function previewGrant(
  inspector: Inspector,
  actor: Actor,
  input: GrantInput,
): Promise<Outcome<Preview & Reach>> {
  return previewDraft(inspector, await proposeGrant(inspector, actor, input));
}

/** The override that a grant would make. Nothing is locked or stored. */
export async function proposeGrant(
  inspector: Inspector,
  actor: Actor,
  input: GrantInput,
): Promise<Outcome<Draft>> {
  const found = await requireAccount(inspector, input.account);
  if (!found.ok) return found;

  const catalog = await catalogInForce(inspector);
  const account = found.value.accountId;
  return draftGrant(inspector, actor, catalog, { ...input, account });
}

async function draftGrant(
  inspector: Inspector,
  actor: Actor,
  catalog: Catalog,
  input: GrantInput,
): Promise<Outcome<Draft>> {
  const { account: accountId, finding: findingId } = input;

  const terms = termsOf(catalog, input, inspector.now());
  if (!terms.ok) return terms;

  const untied = await whyCannotTie(inspector, input);
  if (untied) return untied;

  const history = (await historiesOf(inspector, [accountId])).get(accountId) ?? [];
  const verdict = judgeTerms(catalog, actor.role, terms.value, history);
  if (!verdict.ok) return verdict;

  return succeed({ ...terms.value, accountId, findingId, whyApproval: verdict.value });
}

async function whyCannotTie({ db }: Inspector, input: GrantInput): Promise<Refusal | null> {
  if (!input.finding) return null;
  if (input.block) {
    return refuse("invalid_request", "Only an unlock can be tied to a finding.", "finding");
  }

  // Locked, so that whoever resolves the finding waits for this override and then sees it.
  const [finding] = await db
    .select({ resolvedAt: findings.resolvedAt })
    .from(findings)
    .where(and(eq(findings.id, input.finding), eq(findings.accountId, input.account)))
    .for("share");

  if (!finding) {
    return refuse("invalid_request", `This account has no finding "${input.finding}".`, "finding");
  }
  return finding.resolvedAt && refuse("conflict", "That finding is already resolved.", "finding");
}
