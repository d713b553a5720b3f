import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isCustomerAccount } from "#app/core/stripe/facts.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import {
  isZeroDate,
  type Reader,
  readAmount,
  readFlag,
  readStripeId,
  readTime,
  type StoredTime,
} from "./stored-values.ts";
import { stripeStatusFor } from "./vocabulary.ts";

export const COLUMNS = [
  "account_id",
  "name",
  "email",
  "stripe_customer_id",
  "stripe_subscription_id",
  "plan",
  "status",
  "quantity",
  "period_end",
  "has_access",
  "granted_by",
  "granted_until",
  "trial_end",
];

export const USAGE_PREFIX = "usage_";

/** A preset's query returns these for its write alone. */
export const KEY_PREFIX = "key_";

/** What `product.members` may return. */
export const MEMBER_COLUMNS = ["account_id", "email", "name", "role"];

export const isKnownColumn = (name: string): boolean =>
  COLUMNS.includes(name) ||
  MEMBER_COLUMNS.includes(name) ||
  name.startsWith(USAGE_PREFIX) ||
  name.startsWith(KEY_PREFIX);

/** One row of the adopter's query, every value as text. */
export type RawRow = Record<string, string | null>;

/** A field is undefined when the query does not return it, or when it cannot be read. */
export interface ProductRow {
  raw: RawRow;
  customerId?: string | null;
  /** Set if the column holds an `acct_` id. `customerId` is then undefined unless we know whose. */
  customerAccount?: string;
  subscriptionId?: string | null;
  /** As the product words it. */
  plan?: string | null;
  /** In Stripe's words, where there is one. */
  status?: string | null;
  quantity?: number | null;
  periodEnd?: StoredTime | null;
  hasAccess?: boolean | null;
  /** Why it has access that Stripe does not show, in the product's words. */
  grantedBy?: string | null;
  grantedUntil?: StoredTime | null;
  trialEnd?: StoredTime | null;
}

export interface UnreadableValue {
  accountId: string | null;
  column: string;
  value: string | null;
}

export interface ProductAccount {
  id: string;
  name?: string | null;
  email?: string | null;
  customerIds: string[];
  subscriptionIds: string[];
  rows: ProductRow[];
  /** By limit. */
  usage: Record<string, number>;
  unreadable: UnreadableValue[];
}

export const describeUnreadable = ({ accountId, column, value }: UnreadableValue): string =>
  `${column} is ${JSON.stringify(value?.slice(0, 80) ?? null)} in ${accountId === null ? "a row" : `the row of account ${accountId}`}`;

const asText: Reader<string> = (text) => text;

/** A boolean column may serve, and its `false` must not be taken for a reason. */
const readReason: Reader<string | null> = (text) =>
  readFlag(text) === false ? null : text.slice(0, 200);

export function toProductAccount(catalog: Catalog, id: string, raws: RawRow[]): ProductAccount {
  const unreadable: UnreadableValue[] = [];

  function cell<Value>(raw: RawRow, column: string, read: Reader<Value>): Value | null | undefined {
    if (!Object.hasOwn(raw, column)) return undefined;
    const text = raw[column]?.trim();
    if (!text || isZeroDate(text)) return null;

    const value = read(text);
    if (value === undefined) unreadable.push({ accountId: id, column, value: text });
    return value;
  }

  const firstText = (column: string): string | null | undefined => {
    const texts = raws.map((raw) => cell(raw, column, asText));
    return texts.find(Boolean) ?? texts[0];
  };

  const rows = raws.map((raw) => ({
    raw,
    ...customerNamed(cell(raw, "stripe_customer_id", readStripeId("cus_", "acct_"))),
    subscriptionId: cell(raw, "stripe_subscription_id", readStripeId("sub_")),
    plan: cell(raw, "plan", asText),
    status: cell(raw, "status", (word) => stripeStatusFor(catalog, word)),
    quantity: cell(raw, "quantity", readAmount),
    periodEnd: cell(raw, "period_end", readTime),
    hasAccess: cell(raw, "has_access", readFlag),
    grantedBy: cell(raw, "granted_by", readReason),
    grantedUntil: cell(raw, "granted_until", readTime),
    trialEnd: cell(raw, "trial_end", readTime),
  }));

  // A join repeats an account's usage on each of its rows, so the largest counts, not the sum.
  const usage = catalog.features.flatMap(({ key, type }) => {
    if (type !== "limit") return [];
    const amounts = raws.flatMap((raw) => cell(raw, usageColumn(key), readAmount) ?? []);
    return amounts.length > 0 ? [[key, amounts.reduce((a, b) => Math.max(a, b))]] : [];
  });

  return {
    id,
    name: firstText("name"),
    email: firstText("email"),
    customerIds: customerIdsIn(rows),
    subscriptionIds: distinct(rows.flatMap(({ subscriptionId }) => subscriptionId ?? [])),
    rows,
    usage: Object.fromEntries(usage),
    unreadable,
  };
}

const customerNamed = (
  id: string | null | undefined,
): Pick<ProductRow, "customerId" | "customerAccount"> =>
  id && isCustomerAccount(id) ? { customerAccount: id } : { customerId: id };

const customerIdsIn = (rows: ProductRow[]): string[] =>
  distinct(rows.flatMap(({ customerId }) => customerId ?? []));

/** The `acct_` ids in its rows whose customer we do not know, if they have one at all. */
export const unknownCustomerAccounts = ({ rows }: ProductAccount): string[] =>
  distinct(rows.flatMap((row) => (row.customerId ? [] : (row.customerAccount ?? []))));

/** Its rows name no customer that we know of, but do hold an id that may lead Stripe to one. */
export const needsStripeToLink = (account: ProductAccount): boolean =>
  account.customerIds.length === 0 &&
  account.subscriptionIds.length + unknownCustomerAccounts(account).length > 0;

/** `owners` gives the customer of an `acct_` id. */
export function withCustomers(
  account: ProductAccount,
  owners: Map<string, string>,
): ProductAccount {
  const rows = account.rows.map((row) => {
    const customerId = row.customerAccount && owners.get(row.customerAccount);
    return customerId ? { ...row, customerId } : row;
  });
  return { ...account, rows, customerIds: customerIdsIn(rows) };
}

/** Postgres folds a name that is not quoted to lower case. */
export const usageColumn = (limit: string): string => USAGE_PREFIX + limit.toLowerCase();
