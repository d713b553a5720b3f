import { accountPath } from "#app/core/accounts/paths.ts";
import { titleOf } from "#app/core/accounts/search/account-row.ts";
import { searchAccounts, searchQuery } from "#app/core/accounts/search/search.server.ts";
import { planName } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import type { SearchResult } from "#app/platform/ui/use-search-results.ts";

const SUGGESTIONS = 8;

export const loader = page("view", async ({ inspector, query }) => {
  const asked = { ...query(searchQuery), limit: SUGGESTIONS };
  const [{ data, isGuess }, catalog] = await Promise.all([
    // Stripe and the product's database are spared a query at every keystroke.
    searchAccounts(inspector, asked, { askElsewhere: false }),
    catalogInForce(inspector),
  ]);

  const results = data.map(
    (account): SearchResult => ({
      href: accountPath(account.id),
      title: titleOf(account),
      detail: [isGuess && "Similar spelling", account.email, account.id]
        .filter(Boolean)
        .join(" · "),
      badge: planName(catalog, account.plan),
    }),
  );
  return Response.json({ results });
});
