import type { RowEdit } from "../edits.server.ts";
import type { Dialect } from "../tables.ts";
import type { Layout, Preset, PresetWrite } from "./preset.ts";

type Spelling = (column: string) => string;

/** Its own migrations name columns in camel case, and its Drizzle generator in snake case. */
const SPELLINGS: Spelling[] = [
  (column) => column.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()),
  (column) => column,
];

function layouts(dialect: Dialect, spell: Spelling, hasSeats: boolean): Layout[] {
  const own = (column: string): string => `subscription.${dialect.column(spell(column))}`;
  const ownersCustomer = `owner.${dialect.column(spell("stripe_customer_id"))}`;
  const owners = (table: string, email: string, customer = ownersCustomer): string => `
select owner.id as account_id, owner.name, ${email} as email,
  coalesce(${own("stripe_customer_id")}, ${customer}) as stripe_customer_id,
  ${own("stripe_subscription_id")} as stripe_subscription_id,
  subscription.plan, subscription.status, ${own("period_end")} as period_end,
  ${hasSeats ? "subscription.seats as quantity," : ""} subscription.id as key_subscription
from ${dialect.table(table)} as owner
left join subscription on ${own("reference_id")} = ${dialect.asText("owner.id")}`;

  function edits({ values, row, newId, now }: PresetWrite): RowEdit[] {
    const set = {
      plan: String(values.plan).toLowerCase(),
      status: values.status,
      [spell("period_end")]: values.period_end,
      [spell("stripe_customer_id")]: values.stripe_customer_id,
      [spell("stripe_subscription_id")]: values.stripe_subscription_id,
      ...(hasSeats && { seats: values.quantity }),
    };
    const table = "subscription";
    if (row?.key_subscription) return [{ table, where: { id: row.key_subscription }, set }];

    const owner = { [spell("reference_id")]: values.account_id };
    const times = { [spell("created_at")]: now, [spell("updated_at")]: now };
    return [{ table, set: { ...owner, ...set }, ifPresent: times, fallbackId: newId }];
  }

  const users = owners("user", "owner.email");
  // An organisation has a customer of its own only if the plugin is set up for that.
  const organisations = owners("organization", "null");
  const withoutCustomer = owners("organization", "null", "null");
  return [
    `${users}\nunion all${organisations}`,
    `${users}\nunion all${withoutCustomer}`,
    users,
  ].map((query) => ({ query, edits }));
}

export const betterAuth: Preset = {
  label: "Better Auth's Stripe plugin",
  layouts: (dialect) =>
    [true, false].flatMap((hasSeats) =>
      SPELLINGS.flatMap((one) => layouts(dialect, one, hasSeats)),
    ),
  writes: ["subscription"],
  hasSubscriptionRows: true,
  keepsEndedPlan: true,
  pastDue: "locks",
  // A subscription also carries the `userId` of whoever bought it for an organisation.
  metadataKeys: ["referenceId", "organizationId", "userId"],
  checkoutReference: "account",
  sharesCustomers: true,
};
