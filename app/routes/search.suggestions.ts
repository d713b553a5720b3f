import { accountPath } from "#app/core/accounts/paths.ts";
import { type MatchedAccount, titleOf } from "#app/core/accounts/search/account-row.ts";
import { searchAccounts, searchQuery } from "#app/core/accounts/search/search.server.ts";
import { planName } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import type { SearchResult } from "#app/platform/ui/use-search-results.ts";

const SUGGESTIONS = 8;

export const loader = page("view", async ({ inspector, query }) => {
  const asked = { ...query(searchQuery), limit: SUGGESTIONS };
  const [{ data }, catalog] = await Promise.all([
    // Stripe and the product's database are spared a query at every keystroke.
    searchAccounts(inspector, asked, { askElsewhere: false }),
    catalogInForce(inspector),
  ]);

  const results = data.map(
    (account): SearchResult => ({
      href: accountPath(account.id),
      title: titleOf(account),
      detail: detailOf(account),
      badge: planName(catalog, account.plan),
    }),
  );
  return Response.json({ results });
});

/** A match on what the suggestion shows anyway needs no reason. */
function detailOf({ match, email, id }: MatchedAccount): string {
  if (match.isGuess) return `Guess · ${match.reason}`;
  const isShown = ["id", "email", "name", "text"].includes(match.kind);
  return isShown ? [email, id].filter(Boolean).join(" · ") : match.reason;
}
