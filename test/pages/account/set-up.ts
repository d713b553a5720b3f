import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";

export const SELLING_ONCE = `${CATALOG.replace("[price_pro]", "[price_pro, price_lifetime, price_week]")}
purchases: { price_week: { days: 7 } }
policy: { refund: revoke }
`;

export function addOneTimePrices(billing) {
  const once = (id, amount, more) => billing.addPrice({ id, amount, oneTime: true, ...more });

  once("price_lifetime", 29_900);
  once("price_week", 900);
  once("price_credits", 500, { productName: "Credit pack" });
  once("price_team_once", 50_000, { product: "prod_team" });
  billing.addPrice({ id: "price_team_yearly", product: "prod_team", interval: "year" });
}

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
