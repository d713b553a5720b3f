import type { MetaFunction } from "@remix-run/node";
import { Outlet, useLoaderData, useParams } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { customerChoice, previewLink } from "#app/core/accounts/link/link-customer.server.ts";
import { previewUnlink, unlinkReason } from "#app/core/accounts/link/unlink-customer.server.ts";
import { accountPath } from "#app/core/accounts/paths.ts";
import { customerIdInput } from "#app/core/accounts/save.server.ts";
import { titleOf } from "#app/core/accounts/search/account-row.ts";
import { previewSync } from "#app/core/accounts/sync.server.ts";
import { syncAllTheWay } from "#app/features/diagnosis/sync-customers.server.ts";
import { eraseAccount, erasureInput } from "#app/features/privacy/erase.server.ts";
import { linkAllTheWay, unlinkAllTheWay } from "#app/features/reach/billing-actions.server.ts";
import { forecastBy } from "#app/features/reach/notices.server.ts";
import { PastBanner, StripeBanners } from "#app/pages/account/components/account-banners.tsx";
import { AccountHeader } from "#app/pages/account/components/account-header.tsx";
import { experienceOf, Opening } from "#app/pages/account/components/opening.tsx";
import { type AccountContext, useLive } from "#app/pages/account/components/use-live.ts";
import { asOfQuery, loadSubject } from "#app/pages/account/subject.server.ts";
import { type Summary, summarise } from "#app/pages/account/summary.server.ts";
import {
  accepted,
  announced,
  intent,
  intents,
  orThrow,
  page,
  redirectTo,
  repeated,
} from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { RouteError } from "#app/platform/ui/route-error.tsx";
import { Tabs } from "#app/platform/ui/tabs.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction<typeof loader> = ({ data }) =>
  pageTitle(data ? titleOf(data) : "Account");

export const loader = page("view", async ({ inspector, request, params, query }) => {
  const subject = orThrow(await loadSubject(inspector, params.id, query(asOfQuery).at));
  if (subject.accountId === params.id) return summarise(inspector, subject);

  // A customer's id, or a placeholder that has since been merged into its real account.
  const { pathname, search } = new URL(request.url);
  return redirectTo(accountPath(subject.accountId, pathname.split("/")[3]) + search);
});

const unlinkInput = customerChoice.extend(unlinkReason.shape);
const syncInput = z.object({ customers: repeated(customerIdInput), accepted });

export const action = intents({
  previewSync: intent("syncAccount", syncInput, ({ inspector, params, input }) =>
    previewSync(inspector, params.id ?? "", input.customers, forecastBy(inspector)),
  ),
  sync: intent(
    "syncAccount",
    syncInput,
    ({ inspector, actor, params, input }) =>
      syncAllTheWay(inspector, actor, params.id ?? "", input),
    announced,
  ),
  previewLink: intent("editAccount", customerChoice, ({ inspector, actor, params, input }) =>
    previewLink(inspector, actor, { ...input, account: params.id ?? "" }, forecastBy(inspector)),
  ),
  link: intent(
    "editAccount",
    customerChoice.extend({ accepted }),
    ({ inspector, actor, params, input }) =>
      linkAllTheWay(inspector, actor, { ...input, account: params.id ?? "" }),
    announced,
  ),
  previewUnlink: intent("editAccount", unlinkInput, ({ inspector, actor, params, input }) =>
    previewUnlink(inspector, actor, { ...input, account: params.id ?? "" }, forecastBy(inspector)),
  ),
  unlink: intent(
    "editAccount",
    unlinkInput.extend({ accepted }),
    ({ inspector, actor, params, input }) =>
      unlinkAllTheWay(inspector, actor, { ...input, account: params.id ?? "" }),
    announced,
  ),
  erase: intent(
    "eraseAccount",
    erasureInput,
    ({ inspector, actor, params, input }) => eraseAccount(inspector, actor, params.id ?? "", input),
    "Personal data erased.",
  ),
});

/** Only the tabs that `looksBack` can show a past time; the others lead back to the present. */
const TABS = [
  { label: "Overview", looksBack: true },
  { label: "Billing", tab: "billing" },
  { label: "History", tab: "history", looksBack: true },
  { label: "Webhooks", tab: "webhooks" },
  { label: "Decisions", tab: "decisions" },
  { label: "Overrides", tab: "overrides" },
];

export default function Account(): ReactNode {
  const account = useLoaderData<typeof loader>();
  useLiveRefresh({ enabled: !account.asOf, everyMs: 15_000 });

  // Keyed, so that neither a diagnosis nor a half-written note follows to another account.
  return <AccountPage key={account.id} account={account} />;
}

function AccountPage({ account }: { account: Summary }): ReactNode {
  const { id, asOf } = account;
  const state = useLive(account);
  const experience = experienceOf(account, state);
  const context: AccountContext = { ...state, isLockedOut: experience?.tone === "danger" };

  const tabs = TABS.map(({ label, tab, looksBack }) => {
    const query = new URLSearchParams({
      ...(asOf && looksBack && { at: asOf }),
      ...(state.feature && { feature: state.feature }),
    });
    return { label, to: accountPath(id, tab) + (query.size > 0 ? `?${query}` : "") };
  });

  return (
    <>
      <PastBanner {...account} />
      <div className="space-y-3">
        <AccountHeader account={account} />
        <Opening account={account} experience={experience} live={state.live} />
      </div>
      <StripeBanners {...account} />
      <Tabs tabs={tabs} label="Account sections" />
      <Outlet context={context} />
    </>
  );
}

export function ErrorBoundary(): ReactNode {
  const { id = "" } = useParams();

  return (
    <RouteError
      whenMissing={
        <LinkButton to={`/search?${new URLSearchParams({ q: id })}`} variant="primary">
          Search for it
        </LinkButton>
      }
    />
  );
}
