import { DAY, later } from "#app/platform/lib/instants.ts";
import { seededRandom } from "#scripts/simulator/random.ts";
import type { Billing } from "#scripts/simulator/simulator.ts";
import { ACCESS_STORIES } from "./access-stories.ts";
import { BILLING_STORIES } from "./billing-stories.ts";
import { addPrices } from "./catalogue.ts";
import { sampleCompanies } from "./companies.ts";
import { History } from "./history.ts";
import { ACCOUNTS_IN_INCIDENT, writeIncident } from "./incident.ts";
import { writeOrdinaryAccount } from "./ordinary-accounts.ts";
import { OVERRIDE_STORIES } from "./override-stories.ts";
import { PAYMENT_STORIES } from "./payment-stories.ts";
import { PRODUCT_STORIES } from "./product-stories.ts";
import { PURCHASE_STORIES } from "./purchase-stories.ts";
import type { SampleAccount } from "./sample-account.ts";
import type { Story } from "./story.ts";
import { STRIPE_STORIES } from "./stripe-stories.ts";

const STORIES = {
  ...PRODUCT_STORIES,
  ...STRIPE_STORIES,
  ...PAYMENT_STORIES,
  ...BILLING_STORIES,
  ...PURCHASE_STORIES,
  ...OVERRIDE_STORIES,
  ...ACCESS_STORIES,
};

const PRICES_AGE = 600 * DAY;

export interface PopulationOptions {
  now: Date;
  seed?: number;
  /** How many healthy accounts surround the named samples. */
  ordinaryAccounts?: number;
}

/**
 * Fills an empty simulator with sample accounts, named samples first, and says what the product
 * holds for each. The events of the last 30 days are left in the webhook queue.
 */
export function populate(billing: Billing, options: PopulationOptions): SampleAccount[] {
  const { now, seed = 1, ordinaryAccounts = 245 } = options;
  const random = seededRandom(seed);

  billing.at(later(now, -PRICES_AGE), () => addPrices(billing));

  const named = Object.entries(STORIES).map(([key, story]) => tell(billing, now, key, story));

  const companies = sampleCompanies(random, ordinaryAccounts + ACCOUNTS_IN_INCIDENT);
  const lockedOut = writeIncident(billing, now, companies.slice(ordinaryAccounts));

  const ordinary = companies.slice(0, ordinaryAccounts).map((company, index) => {
    const account = { id: `account-${1001 + index}`, ...company };
    const productRow = writeOrdinaryAccount(new History(billing, now, account), random);

    return { ...account, productRow };
  });

  return [...named, ...lockedOut, ...ordinary];
}

function tell(billing: Billing, now: Date, key: string, story: Story): SampleAccount {
  const words = key.replaceAll("-", " ").replace(/\b\w/g, (letter) => letter.toUpperCase());
  const account = { id: key, name: `${words} (sample)`, email: `${key}@example.com` };

  return {
    ...account,
    scenario: { title: story.title, expect: story.expect },
    ...story.write(new History(billing, now, account)),
  };
}
