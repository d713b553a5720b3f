import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { packagePath } from "#db/package-path.ts";
import type { Rig } from "#scripts/bench/rig.ts";
import { sampleCompanies } from "#scripts/demo/population/companies.ts";
import { seededRandom } from "#scripts/simulator/random.ts";
import type { Billing, Simulator } from "#scripts/simulator/simulator.ts";

/** The mix of customers repeats after this many. */
export const CYCLE = 250;

export const COMPANIES = sampleCompanies(seededRandom(1), CYCLE);

const SIGN_UPS_SPAN = 25 * DAY;

const PRODUCT_SECTION = `
product:
  query: select account_id, stripe_customer_id, plan from users
`;

type User = {
  account: string;
  customer: string;
  /** As the product has it. */
  plan: string;
  /** A subscription whose renewal is about to fail. */
  failing?: string;
};

export const accountId = (index: number): string => `acct_${index}`;

/**
 * Fills Stripe and a product's database with a company's customers. Returns the settings that
 * attach the inspector to that database.
 */
export async function foundCompany(
  rig: Rig,
  { billing }: Simulator,
  { accounts, withEvents }: { accounts: number; withEvents: boolean },
): Promise<{ INSPECTOR_CONFIG: string; PRODUCT_DATABASE_URL: string }> {
  const now = new Date();
  const signUpAll = (): User[] => {
    const all = Array.from({ length: accounts }, (_, index) =>
      billing.at(later(now, (index / accounts - 1) * SIGN_UPS_SPAN), () => signUp(billing, index)),
    );
    for (const { failing } of all) if (failing) billing.renew(failing, { payment: "fails" });
    return all;
  };
  const users = withEvents ? signUpAll() : billing.withoutEvents(signUpAll);

  const { sql, url } = await rig.createDatabase();
  await sql`create table users (account_id text primary key, stripe_customer_id text, plan text)`;
  await sql`
    insert into users select * from jsonb_to_recordset(${sql.json(users)})
      as given (account text, customer text, plan text)`;
  await sql`create index on users (stripe_customer_id)`;
  await sql`analyze users`;

  const catalogue = join(rig.folder, "inspector.yaml");
  const shared = readFileSync(packagePath("scripts/bench/inspector.yaml"), "utf8");
  writeFileSync(catalogue, shared + PRODUCT_SECTION);

  return { INSPECTOR_CONFIG: catalogue, PRODUCT_DATABASE_URL: url };
}

function signUp(billing: Billing, index: number): User {
  const account = accountId(index);
  const place = index % CYCLE;
  const { id: customer } = billing.createCustomer({
    name: COMPANIES[place]?.name,
    email: COMPANIES[place]?.email.replace("@", `-${index}@`),
    metadata: { account_id: account },
  });

  return { account, customer, ...live(billing, customer, place) };
}

function live(billing: Billing, customer: string, place: number): Pick<User, "plan" | "failing"> {
  const buy = (price: string, terms = {}): string =>
    billing.checkout({ customer, price, ...terms }).subscription.id;

  if (place < 15) return { plan: "free" };

  if (place < 40) {
    billing.cancel(buy("price_pro"));
    return { plan: "free" };
  }
  if (place < 60) {
    buy("price_pro", { trialDays: 30 });
    return { plan: "pro" };
  }
  if (place < 100) {
    buy("price_team", { quantity: 5 });
    return { plan: "team" };
  }

  const subscription = buy("price_pro");
  if (place < 105) return { plan: "pro", failing: subscription };

  const [paysTwice, isLockedOut] = [place >= 245, place === 244];
  if (paysTwice) buy("price_pro");
  return { plan: isLockedOut ? "free" : "pro" };
}
