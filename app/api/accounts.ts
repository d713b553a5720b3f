import { z } from "zod";
import { unlinkCustomer, unlinkReason } from "#app/core/accounts/link/unlink-customer.server.ts";
import { accountInput, customerIdInput, saveAccount } from "#app/core/accounts/save.server.ts";
import { accountRow } from "#app/core/accounts/search/account-row.ts";
import { listAccounts } from "#app/core/accounts/search/list.server.ts";
import { matchView } from "#app/core/accounts/search/match.ts";
import { searchAccounts, searchQuery } from "#app/core/accounts/search/search.server.ts";
import { syncAccount } from "#app/core/accounts/sync.server.ts";
import { accountView, viewAccount } from "#app/core/accounts/view.server.ts";
import { instantInput } from "#app/platform/lib/instants.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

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
    body: accountInput,
    response: accountView,
    async handle({ inspector, actor, params, body }) {
      const saved = await saveAccount(inspector, actor, params.id, body);
      return saved.ok ? viewAccount(inspector, saved.value) : saved;
    },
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
      return unlinked.ok ? viewAccount(inspector, unlinked.value) : unlinked;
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
    }),
    response: accountView,
    async handle({ inspector, actor, params, body }) {
      const synced = await syncAccount(inspector, actor, params.id, body.stripeCustomerId);
      return synced.ok ? viewAccount(inspector, synced.value.accountId) : synced;
    },
  }),
];
