/** A price's key tells its kind. Any other key is monthly, unless its options say otherwise. */
const KINDS = { year: { interval: "year" }, once: { oneTime: true }, metered: { metered: true } };

/** Adds a shape's products to Stripe, under ids that say nothing, as real ones do. */
export function addPrices(billing, { plans = {}, extras = {} }, disguise) {
  const prices = [];
  const productOf = (key) => prices.find(({ plan }) => plan === key)?.product;

  for (const [plan, details] of Object.entries({ ...plans, ...extras })) {
    const { name, seats, metadata } = details;
    for (const [key, terms] of Object.entries(details.prices)) {
      const price = billing.addPrice({
        product: productOf(plan),
        productName: name,
        metadata: disguise.value(metadata),
        ...KINDS[key],
        ...(typeof terms === "number" ? { amount: terms } : terms),
      });
      prices.push({
        ref: `${plan}.${key}`,
        plan,
        isPlan: plan in plans,
        seats,
        price: price.id,
        product: price.product,
        productName: name,
        amount: price.unit_amount,
        interval: price.recurring?.interval,
        active: price.active,
      });
    }
  }

  /** By its id, or by a reference such as `pro.month`. */
  function find(name) {
    const found = prices.find(({ ref, price }) => name === ref || name === price);
    if (!found) throw new Error(`The shape has no price ${name}.`);
    return found;
  }

  /** Turns `$pro` into the product's id, and `$pro.month` into the price's. */
  const fillIn = (text) =>
    text.replace(/\$([\w.]+)/g, (_, name) => productOf(name) ?? find(name).price);

  return { all: prices, find, fillIn };
}
