import { z } from "zod";
import { unlinkCustomer, unlinkReason } from "#app/core/accounts/link/unlink-customer.server.ts";
import { accountInput, customerIdInput, saveAccount } from "#app/core/accounts/save.server.ts";
import { accountRow } from "#app/core/accounts/search/account-row.ts";
import { listAccounts } from "#app/core/accounts/search/list.server.ts";
import { matchView } from "#app/core/accounts/search/match.ts";
import { searchAccounts, searchQuery } from "#app/core/accounts/search/search.server.ts";
import { syncAccount } from "#app/core/accounts/sync.server.ts";
import { accountView, viewAccount } from "#app/core/accounts/view.server.ts";
import { allTheWay } from "#app/features/reach/carry.server.ts";
import { instantInput } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { pageOf } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { refusalFor } from "#app/platform/staff/authorize.server.ts";
import { type Caller, type Endpoint, endpoint, idParams } from "./endpoint.ts";
import { repairOption, rowsField } from "./repair-option.ts";

const changedView = accountView.extend(rowsField);

/** `act` returns the id of the account that it changed. */
async function change(
  { inspector, actor }: Pick<Caller, "inspector" | "actor">,
  { repair, reason }: { repair?: boolean; reason: string },
  act: (inspector: Inspector) => Promise<Outcome<string>>,
): Promise<Outcome<z.output<typeof changedView>>> {
  if (!repair) {
    const changed = await act(inspector);
    return changed.ok ? viewAccount(inspector, changed.value) : changed;
  }

  // The product's own key may sync and link, but never write the product's database.
  const refusal = await refusalFor(inspector, actor, "repair", "repair: true");
  if (refusal) return refusal;

  const done = await allTheWay(inspector, actor, { reason }, act, (id) => ({ now: [id] }));
  if (!done.ok) return done;
  const account = await viewAccount(inspector, done.value.value);
  return account.ok ? succeed({ ...account.value, rows: done.value.rows }) : account;
}

export const ACCOUNT_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/accounts",
    summary: "Search accounts, best match first, or without `q` list them all, newest first",
    permission: "view",
    query: searchQuery,
    response: pageOf(accountRow.extend({ match: matchView.optional().describe("Given with `q`") })),
    async handle({ inspector, query }) {
      const { data, next } = query.q
        ? await searchAccounts(inspector, query)
        : await listAccounts(inspector, query);
      return succeed({ data, next });
    },
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/accounts/:id",
    summary: "Read an account's entitlement, now or at another time",
    permission: "readAccount",
    params: idParams,
    query: z.object({ at: instantInput.optional() }),
    response: accountView,
    handle: ({ inspector, params, query }) => viewAccount(inspector, params.id, query.at),
  }),

  endpoint({
    method: "PUT",
    path: "/api/v1/accounts/:id",
    summary: "Register an account, link a customer to it, or mark a checkout as started",
    permission: "editAccount",
    params: idParams,
    body: accountInput.extend(repairOption),
    response: changedView,
    handle: ({ inspector, actor, params, body: { repair, ...input } }) =>
      change({ inspector, actor }, { repair, reason: "The account was updated." }, (one) =>
        saveAccount(one, actor, params.id, input),
      ),
  }),

  endpoint({
    method: "DELETE",
    path: "/api/v1/accounts/:id/customers/:customer",
    summary: "Remove a customer's link to an account, whichever source made it",
    permission: "editAccount",
    params: idParams.extend({ customer: customerIdInput }),
    body: unlinkReason,
    response: accountView,
    async handle({ inspector, actor, params: { id, customer }, body }) {
      const unlinked = await unlinkCustomer(inspector, actor, { ...body, account: id, customer });
      return unlinked.ok ? viewAccount(inspector, unlinked.value[0]) : unlinked;
    },
  }),

  endpoint({
    method: "POST",
    path: "/api/v1/accounts/:id/sync",
    summary: "Read an account's customers from Stripe now",
    permission: "syncAccount",
    costly: true,
    params: idParams,
    body: z.object({
      stripeCustomerId: customerIdInput
        .nullish()
        .describe("The customer of the account's Checkout session, which may not be linked yet"),
      ...repairOption,
    }),
    response: changedView,
    handle: ({ inspector, actor, params, body: { repair, stripeCustomerId } }) =>
      change(
        { inspector, actor },
        { repair, reason: "The account was synced from Stripe." },
        async (one) => {
          const synced = await syncAccount(one, actor, params.id, stripeCustomerId);
          return synced.ok ? succeed(synced.value.accountId) : synced;
        },
      ),
  }),
];
