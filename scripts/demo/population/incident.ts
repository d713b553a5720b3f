// New payers whose events the product's endpoint has not taken for the last few hours.
import { later, MINUTE } from "#app/platform/lib/instants.ts";
import type { Billing } from "#scripts/simulator/simulator.ts";
import { priceId } from "./catalogue.ts";
import type { Company } from "./companies.ts";
import { freeRow, History } from "./history.ts";
import type { SampleAccount } from "./sample-account.ts";

export const ACCOUNTS_IN_INCIDENT = 12;

const BETWEEN_CHECKOUTS = 17 * MINUTE;

export const writeIncident = (billing: Billing, now: Date, companies: Company[]): SampleAccount[] =>
  companies.map((company, index) => {
    const account = { id: `account-${901 + index}`, ...company };
    const { customer } = new History(billing, now, account).buy(
      later(now, (index - companies.length) * BETWEEN_CHECKOUTS),
      index % 3 === 0 ? { price: priceId("team"), quantity: 3 + index } : {},
    );
    const productRow = freeRow({ stripeCustomerId: customer });
    return { ...account, productRow, missedByProduct: true };
  });
