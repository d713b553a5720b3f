import { hash, randomUUID } from "node:crypto";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import type { AccountList } from "./account-list.ts";
import { createOnce } from "./idempotency.server.ts";
import { MAX_IN_BULK, type TermsInput } from "./input.ts";
import {
  type MatchedAccount,
  type Matches,
  matchAccounts,
  type RowError,
} from "./match-accounts.server.ts";
import { overrideView, toOverride } from "./override.ts";
import { judgeTerms } from "./policy.ts";
import { type Preview, previewAdding } from "./preview.server.ts";
import { noticeOfList, viewContextFor } from "./reach.server.ts";
import { historiesOf } from "./rows.server.ts";
import { type Terms, termsOf } from "./terms.ts";
import { createRows } from "./transitions.server.ts";

const MAX_ERRORS_NAMED = 20;

export const bulkView = z.object({
  batch: overrideView.shape.batch,
  status: overrideView.shape.status,
  data: z.array(overrideView),
});

export interface BulkPreview
  extends Pick<Preview, "description" | "from" | "expiresAt" | "whyApproval"> {
  accounts: (MatchedAccount & Pick<Preview, "differences">)[];
  notice: Notice;
  problems: RowError[];
  skipped: string[];
  /** Sent back with the confirmation, which then applies to exactly these accounts or to none. */
  previewed: string;
}

export async function previewBulk(
  inspector: Inspector,
  actor: Actor,
  list: AccountList,
  input: TermsInput,
): Promise<Outcome<BulkPreview>> {
  const matches = await matchList(inspector, list);
  if (!matches.ok) return matches;

  const catalog = await catalogInForce(inspector);
  const judged = await judgeBulk(inspector, actor, catalog, matches.value, input);
  if (!judged.ok) return judged;

  const { terms, whyApproval, problems } = judged.value;
  const loaded = await loadAccountFacts(inspector, idsOf(matches.value));
  const factsOf = new Map(loaded.map(({ id, facts }) => [id, facts]));

  const previewOn = (facts = NOTHING_BOUGHT): Preview =>
    previewAdding(catalog, facts, { ...terms, whyApproval }, inspector.now());
  const { description, from, expiresAt } = previewOn();

  return succeed({
    description,
    from,
    expiresAt,
    whyApproval,
    notice: await noticeOfList(inspector, { ...terms, whyApproval }),
    problems,
    skipped: matches.value.skipped,
    previewed: fingerprint(matches.value),
    accounts: matches.value.accounts.map((account) => ({
      ...account,
      differences: previewOn(factsOf.get(account.id)).differences,
    })),
  });
}

/** All or nothing: one bad row refuses the list, and one that needs approval holds all of it. */
export async function grantInBulk(
  inspector: Inspector,
  actor: Actor,
  list: AccountList,
  input: TermsInput & { previewed?: string },
  key?: string,
): Promise<Outcome<z.output<typeof bulkView>>> {
  const matches = await matchList(inspector, list);
  if (!matches.ok) return matches;

  if (input.previewed && input.previewed !== fingerprint(matches.value)) {
    return refuse("conflict", "The list names other accounts now. Preview it again.", "list");
  }
  const accountIds = idsOf(matches.value);

  const created = await transact(inspector, (tx) =>
    createOnce(tx, { actor, key, asked: [list.entries, input] }, async (mark) => {
      const catalog = await lockAccounts(tx, accountIds);
      const judged = await judgeBulk(tx, actor, catalog, matches.value, input);
      if (!judged.ok) return judged;

      const { terms, whyApproval, problems } = judged.value;
      if (problems.length > 0) return refuseRows(problems);

      const batchId = randomUUID();
      const drafts = accountIds.map((accountId) => ({ ...terms, accountId, batchId, whyApproval }));
      return succeed(await createRows({ tx, actor, catalog }, drafts, mark));
    }),
  );
  if (!created.ok) return created;

  const context = await viewContextFor(inspector, created.value);
  const data = created.value.map((row) => toOverride(context, row));
  const [first] = data;
  if (!first) throw new Error("The overrides were not stored.");

  return succeed({ batch: first.batch, status: first.status, data });
}

async function matchList(inspector: Inspector, list: AccountList): Promise<Outcome<Matches>> {
  const { entries } = list;
  if (entries.length === 0) return refuse("invalid_request", "The list names no account.", "list");

  if (entries.length > MAX_IN_BULK) {
    const size = plural(entries.length, "row");
    return refuse("too_large", `The list has ${size}; the limit is ${MAX_IN_BULK}.`, "list");
  }
  return succeed(await matchAccounts(inspector, list));
}

async function judgeBulk(
  inspector: Inspector,
  actor: Actor,
  catalog: Catalog,
  matches: Matches,
  input: TermsInput,
): Promise<Outcome<{ terms: Terms; whyApproval: string | null; problems: RowError[] }>> {
  const terms = termsOf(catalog, input, inspector.now());
  if (!terms.ok) return terms;

  const general = judgeTerms(catalog, actor.role, terms.value, []);
  if (!general.ok) return general;

  const histories = await historiesOf(inspector, idsOf(matches));
  const problems = [...matches.problems];
  let whyApproval = general.value;

  for (const { row, id } of matches.accounts) {
    const verdict = judgeTerms(catalog, actor.role, terms.value, histories.get(id) ?? []);
    if (!verdict.ok) problems.push({ row, value: id, problem: verdict.error.message });
    else if (verdict.value) whyApproval ??= `For ${id}: ${verdict.value}`;
  }

  problems.sort(ascending(({ row }) => row));
  return succeed({ terms: terms.value, whyApproval, problems });
}

function refuseRows(errors: RowError[]): Refusal {
  const named = errors
    .slice(0, MAX_ERRORS_NAMED)
    .map(({ row, value, problem }) => `Row ${row}, "${value}": ${problem}`);

  const count = plural(errors.length, "row has a problem", "rows have problems");
  return refuse("invalid_request", `Nothing was granted: ${count}. ${named.join(" ")}`);
}

const idsOf = ({ accounts }: Matches): string[] => accounts.map(({ id }) => id);

const fingerprint = (matches: Matches): string => hash("sha256", JSON.stringify(idsOf(matches)));
