import { CATALOG } from "#test/support/catalog.ts";

export const PURCHASE_CATALOG = `${CATALOG.replace("[price_pro]", "[price_pro, price_lifetime]")}
drift: { settle_seconds: 0 }
`;

/** One that `PURCHASE_CATALOG` names, and one that it does not. */
export const addOneTimePrices = (billing) =>
  billing.withoutEvents(() => {
    billing.addPrice({ id: "price_lifetime", product: "prod_life", amount: 30_000, oneTime: true });
    billing.addPrice({ id: "price_pack", product: "prod_pack", amount: 500, oneTime: true });
  });

export async function storedCustomer({ inspector }, id) {
  const [row] = await inspector.postgres`
    select facts, purchases from inspector.customers where id = ${id}`;
  return row;
}
