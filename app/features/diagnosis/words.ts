import { findPlan, planInWords } from "#app/core/catalog/catalog.ts";
import type { Access, SourceKind } from "#app/core/entitlements/entitlement.ts";
import type { PaymentMethod } from "#app/core/stripe/facts.ts";
import { isDebit } from "#app/core/stripe/payment.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { andList, capitalised } from "#app/platform/lib/text.ts";
import { formatDate, formatExact } from "#app/platform/ui/time-format.ts";
import type { CaseFile } from "./case-file.ts";
import type { Billed } from "./money/bills.ts";

/** Anything but a string stands for a sentence whose fact does not hold, or was not checked. */
export type Sentence = string | null | undefined | false;

export const paragraph = (...sentences: Sentence[]): string => sentences.filter(Boolean).join(" ");

/** None says "paid": a subscription can be active with no money behind it. */
const SOURCE_WORDS: Record<SourceKind, string> = {
  plan: "through Stripe",
  addon: "through an add-on",
  external: "granted outside Stripe",
  trial: "on trial",
  grace: "in grace",
  override: "by a temporary unlock",
  default: "the default plan",
};

/** Such as " on 31 Jan 2030", to follow a phrase; nothing if there is no such time. */
export const dated = ({ timeZone }: CaseFile, lead: string, time?: IsoTime | null): string =>
  time ? `${lead} ${formatDate(time, timeZone)}` : "";

/** With the time of day too if it is near, as the end of an hour's unlock is. */
export function untilExactly(file: CaseFile, time: IsoTime | null): string {
  if (!time || later(file.now, 2 * DAY) < new Date(time)) return dated(file, " until", time);
  return ` until ${formatExact(time, file.timeZone).replace(/:\d\d /, " ")}`;
}

export function describeAccess(file: CaseFile, access: Access): string {
  const { source, until } = access;
  const how = source ? `, ${SOURCE_WORDS[source]}` : "";
  return `${planInWords(file.catalog, access)}${how}${dated(file, ", until", until)}`;
}

/** For staff only, since it quotes the product's reason. */
export function describeOutsideAccess(file: CaseFile): string | null {
  if (!file.outsideAccess) return null;

  const { kind, plan, reason, until } = file.outsideAccess;
  const name = findPlan(file.catalog, plan)?.name;
  const end = dated(file, ", until", until);
  if (kind === "trial") {
    return `Your app keeps a trial${name ? ` of ${name}` : ""} for this account, outside Stripe${end}.`;
  }
  const why = reason ? ` Its reason is "${reason}".` : "";
  return `Your app gives this account ${name ?? "access"} from outside Stripe${end}.${why}`;
}

export const namesOf = (named: { name: string }[]): string =>
  andList(named.map(({ name }) => name));

/** What is left to pay on it, or else what was charged for it, or else its total. */
export const amountOf = ({ owed, bill }: Billed): string =>
  formatMoney(owed || bill.due || bill.total, bill.currency ?? "");

/** Such as "$20.00 and €5.00". */
export function totalOwed(bills: Billed[]): string {
  const byCurrency = [...groupBy(bills, ({ bill }) => bill.currency ?? "")];
  return andList(
    byCurrency.map(([currency, own]) =>
      formatMoney(
        own.reduce((sum, { owed }) => sum + owed, 0),
        currency,
      ),
    ),
  );
}

/** Such as "payment of $20.00 for Pro". */
export const paymentName = (billed: Billed): string =>
  `payment of ${amountOf(billed)}${billed.offers.length > 0 ? ` for ${namesOf(billed.offers)}` : ""}`;

export const invoiceName = ({ bill }: Billed): string =>
  bill.number ? `invoice ${bill.number}` : "an invoice";

const BRANDS = new Map([
  ["amex", "American Express"],
  ["jcb", "JCB"],
  ["unionpay", "UnionPay"],
  ["diners", "Diners Club"],
]);

/** Such as "Visa card ending in 4242". */
export function methodName(method: PaymentMethod | null): string {
  const ending = method?.last4 ? ` ending in ${method.last4}` : "";
  if (isDebit(method)) return `bank account${ending}`;
  if (method?.type !== "card") return "payment method";

  const { brand } = method;
  if (!brand || brand === "unknown") return `card${ending}`;
  return `${BRANDS.get(brand) ?? capitalised(brand.replaceAll("_", " "))} card${ending}`;
}
