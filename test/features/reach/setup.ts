import { signedIn } from "#test/support/console.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

/** An account's actions belong to its layout, and not to the tab that `submit` would post to. */
async function post(person, path, intent, { accepted = [], ...fields }) {
  if (!path.startsWith("/accounts/"))
    return (await person.submit(path, intent, { ...fields, accepted })).body;

  const body = new URLSearchParams({ intent, ...fields });
  for (const value of accepted) body.append("accepted", value);
  return (
    await person.request(`${path}?_data=routes/_console.accounts.$id`, { method: "POST", body })
  ).body;
}

/** A product that may be written in this mode, or only read, and support signed in to its console. */
export async function startReaching(mode, options = {}) {
  const write = mode && { mode, sql: USERS_WRITE };
  const app = await startWithProduct({ section: { query: USERS_QUERY, write }, ...options });
  return withActions(app);
}

export async function withActions(app) {
  const support = await signedIn(app, "support");

  /** Previews an action, then confirms it. `accept` ticks whatever the preview offers. */
  async function confirm(path, [previewIntent, intent], fields, { accept, as = support } = {}) {
    // With no settle time, the last action's job could see this one's override before it is written.
    await app.settle({ allowFailures: true });
    const preview = await post(as, path, previewIntent, fields);
    if (!preview.ok) throw new Error(preview.error.message);
    const { notices } = preview.value;

    const accepted = accept ? notices.flatMap(({ offer }) => offer?.value ?? []) : [];
    const done = await post(as, path, intent, { ...fields, accepted });
    if (!done.ok) throw new Error(done.error.message);

    const before = notices.map(({ title, text }) => `${title}. ${text}`).join(" ");
    return { before, notices, preview: preview.value, after: done.message, tone: done.tone };
  }
  const onOverrides = (...rest) => confirm("/overrides/actions", ...rest);

  return {
    ...app,
    support,
    confirm,
    onOverrides,
    async register(account, row) {
      await app.product.put(account, row);
      await app.api.put(`/accounts/${account}`, {});
    },
    planOf: async (account) => (await app.product.row(account)).plan,
    overrideOf: async (account) =>
      (await app.api.get(`/overrides?account=${account}`)).body.data[0],
    grant: (account, terms, options) =>
      onOverrides(
        ["previewGrant", "grant"],
        { account, hours: 24, reason: "A test", ...terms },
        options,
      ),
    revoke: ({ id }, more) =>
      onOverrides(["previewRevocation", "revoke"], { id, reason: "Done", ...more }),
    sync: (account, options) =>
      confirm(`/accounts/${account}`, ["previewSync", "sync"], {}, options),
    link: (account, { id }, options) =>
      confirm(`/accounts/${account}`, ["previewLink", "link"], { customer: id }, options),
  };
}
