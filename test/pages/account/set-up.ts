import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

/** The app, with a support agent who reads the account page as it is served. */
export async function startWithSupport(options) {
  const app = await startApp(options);
  const support = await signedIn(app, "support");

  async function pageText(path) {
    const { text } = await support.get(path);
    return /<main.*<\/main>/s.exec(text)[0].replace(/<[^>]*>/g, "");
  }

  return {
    ...app,
    support,
    pageText,
    overview: async (id, search = "") => (await support.load(`/accounts/${id}${search}`)).body,
    /** The intents of the page's header belong to its layout route. */
    async act(id, intent, fields = {}, person = support) {
      const body = new URLSearchParams({ intent, ...fields });
      const path = `/accounts/${id}?_data=routes/_console.accounts.$id`;
      return person.request(path, { method: "POST", body });
    },
  };
}
