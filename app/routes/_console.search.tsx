import type { MetaFunction } from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import { Search as SearchIcon } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { titleOf } from "#app/core/accounts/search/account-row.ts";
import { resultColumns } from "#app/core/accounts/search/components/account-columns.tsx";
import { MAX_PASTED } from "#app/core/accounts/search/pasted-text.ts";
import { searchAccounts, searchQuery } from "#app/core/accounts/search/search.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { page, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Search");

export const loader = page("view", async ({ inspector, query }) => {
  const asked = query(searchQuery);
  const matches = await searchAccounts(inspector, asked);
  if (matches.meant) return redirectTo(accountPath(matches.meant));

  return { text: asked.q ?? "", matches, plans: (await catalogInForce(inspector)).plans };
});

const HINT =
  "Try a name, an e-mail address, a company's domain, an invoice or receipt number, a card's last four digits, or an id.";

export default function Search(): ReactNode {
  const { text, matches, plans } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader title="Search" />
      <Form className="flex max-w-2xl gap-2">
        <input
          key={text}
          name="q"
          type="search"
          aria-label="Search for"
          defaultValue={text}
          maxLength={MAX_PASTED}
          placeholder="Name, address, invoice, card or id"
          className="control min-w-0 flex-1"
        />
        <Button type="submit" icon={SearchIcon}>
          Find
        </Button>
      </Form>
      {matches.waitingEvent && (
        <Callout tone="warning" title="A webhook that mentions this is held up">
          A new customer has no account here until it has been processed.{" "}
          <Link to={eventPath(matches.waitingEvent)} className="font-medium underline">
            See what is holding it up
          </Link>
          .
        </Callout>
      )}
      {matches.isGuess && (
        <Callout tone="warning" title={`Nothing matches "${text}" as typed`}>
          These are guesses. Make sure that you open the right customer.
        </Callout>
      )}
      {matches.caveat && <Callout tone="warning">{matches.caveat}</Callout>}
      <DataTable
        label="Matching accounts"
        page={matches}
        columns={resultColumns(plans)}
        rowId={({ id }) => id}
        rowLabel={titleOf}
        rowHref={({ id }) => accountPath(id)}
        empty={{
          kind: "no-match",
          title: text ? `No account matches "${text}"` : "Who are you looking for?",
          description: HINT,
        }}
      />
    </>
  );
}
