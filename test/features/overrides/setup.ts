import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";

/** An installation with the free account `acme`, and short ways to override it. */
export async function startWithAccount(options) {
  const app = await startApp(options);
  await app.api.put("/accounts/acme", { name: "Acme", email: "billing@acme.example.com" });

  const inDays = (days) => app.clock.in(days * DAY);
  const terms = (more) => ({ account: "acme", reason: "A test", expiresAt: inDays(2), ...more });
  const send = (role, more, headers) => app.as(role).post("/overrides", terms(more), headers);

  return {
    ...app,
    inDays,
    terms,
    send,
    grant: async (role, more) => (await send(role, more)).body,
    extend: (role, { id }, days) =>
      app.as(role).post(`/overrides/${id}/extend`, { reason: "Longer", expiresAt: inDays(days) }),
    revoke: (role, { id }) => app.as(role).delete(`/overrides/${id}`, { reason: "Done" }),
    approve: ({ id }) => app.api.post(`/overrides/${id}/approve`),
    statusOf: async ({ id }) => (await app.api.get(`/overrides/${id}`)).body.status,
    listed: async (query = "") => (await app.api.get(`/overrides?${query}`)).body.data,
    can: async (feature, account = "acme") => (await app.check(account, feature)).allowed,
  };
}
