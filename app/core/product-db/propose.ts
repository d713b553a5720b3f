/** Each name as it is written in a query. */
interface Table {
  name: string;
  columns: string[];
}

/** For each column of ours, the names that products give it, the likeliest first. */
const NAMES = {
  name: ["name", "companyname", "displayname", "fullname"],
  email: ["email", "billingemail", "emailaddress"],
  stripe_customer_id: [
    "stripecustomerid",
    "stripecustomer",
    "stripeid",
    "stripecustomeraccount",
    "stripecustomeraccountid",
  ],
  stripe_subscription_id: ["stripesubscriptionid", "stripesubscription"],
  plan: [
    "stripepriceid",
    "stripeprice",
    "priceid",
    "stripeproductid",
    "plan",
    "planname",
    "subscriptionplan",
    "subscriptiontier",
    "tier",
  ],
  status: ["subscriptionstatus", "stripesubscriptionstatus", "stripestatus", "billingstatus"],
  quantity: ["quantity", "subscriptionquantity"],
  period_end: ["currentperiodend", "stripecurrentperiodend", "periodend", "subscriptionperiodend"],
  has_access: ["hasaccess", "ispaid", "ispro", "ispremium", "issubscribed"],
};

type Column = keyof typeof NAMES;

/** On an account's own table `status` is seldom about billing, but on a subscription's it is. */
const SUBSCRIPTION_NAMES: Partial<Record<Column, string[]>> = {
  name: [],
  stripe_customer_id: ["stripecustomerid", "stripecustomer"],
  stripe_subscription_id: [...NAMES.stripe_subscription_id, "stripeid"],
  status: [...NAMES.status, "status"],
};

const plain = (name: string): string =>
  name
    .replace(/^.*\./, "")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");

const columnOf = ({ columns }: Table, names: string[]): string | undefined =>
  names.flatMap((name) => columns.filter((column) => plain(column) === name))[0];

const isSubscriptions = ({ name }: Table): boolean => /subscriptions?$/.test(plain(name));

const referenceTo = (owner: Table, from: Table): string | undefined =>
  columnOf(from, [`${plain(owner.name).replace(/ies$/, "y").replace(/s$/, "")}id`]);

/** A query for the table that looks most like the accounts; null if none names Stripe. */
export function proposeQuery(tables: Table[]): string | null {
  const candidates = tables
    .filter((table) => !isSubscriptions(table) && columnOf(table, ["id"]))
    .map((owner) => {
      const joined = tables.find((table) => isSubscriptions(table) && referenceTo(owner, table));
      return { owner, joined, selected: selectedFrom(owner, joined) };
    })
    .filter(({ selected }) => selected.some((column) => / as stripe_\w+_id$/.test(column)));

  const [best] = candidates.sort((a, b) => b.selected.length - a.selected.length);
  if (!best) return null;

  const { owner, joined, selected } = best;
  const key = `${owner.name}.${columnOf(owner, ["id"])}`;
  return [
    `select ${[`${key} as account_id`, ...selected].join(",\n  ")}`,
    `from ${owner.name}`,
    joined && `left join ${joined.name} on ${joined.name}.${referenceTo(owner, joined)} = ${key}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function selectedFrom(owner: Table, joined: Table | undefined): string[] {
  return Object.entries(NAMES).flatMap(([ours, names]) => {
    const own = columnOf(owner, names);
    if (own) return `${owner.name}.${own} as ${ours}`;

    const other = joined && columnOf(joined, SUBSCRIPTION_NAMES[ours as Column] ?? names);
    return other ? `${joined.name}.${other} as ${ours}` : [];
  });
}
