import { z } from "zod";
import { type CustomerFacts, isCustomerId } from "#app/core/stripe/facts.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type CustomerRead, fetchCustomer, storeReads } from "../customer-reads.server.ts";
import { requireAccount } from "../find.server.ts";
import type { Relinked } from "../relink.server.ts";
import { audited, customerIdInput } from "../save.server.ts";
import { searchText } from "../search/pasted-text.ts";
import { linkedByHand } from "./decisions.ts";
import { type LinkEffect, linkEffects } from "./effects.server.ts";
import { orderIdsOf } from "./orders.ts";

export const customerChoice = z.object({
  customer: searchText.pipe(customerIdInput),
  /** Ids with commas or spaces between them. With none, the whole customer is meant. */
  subscriptions: z
    .string()
    .transform((text): string[] | undefined => text.match(/[^\s,]+/g) ?? undefined)
    .optional(),
});

export const accountChoice = z.object({
  account: identifier.refine(
    (id) => !isCustomerId(id),
    "Enter the product's id of the account, not Stripe's",
  ),
  isNew: z.stringbool().default(false),
});

interface LinkRequest extends z.output<typeof customerChoice> {
  account: string;
  /** An unknown account is refused unless it is said to be new, so a typo strands no payment. */
  isNew?: boolean;
}

export interface LinkPreview {
  customer: Pick<CustomerFacts, "id" | "name" | "email">;
  subscriptions: string[] | null;
  /** The account that gains the customer, then any that lose it. */
  accounts: LinkEffect[];
}

export async function previewLink(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
): Promise<Outcome<LinkPreview>> {
  const prepared = await prepareLink(inspector, actor, request);
  if (!prepared.ok) return prepared;
  const { accountId, customer, link } = prepared.value;

  return succeed({
    customer: { id: customer.id, name: customer.name, email: customer.email },
    subscriptions: request.subscriptions ?? null,
    accounts: await linkEffects(inspector, accountId, customer.id, link),
  });
}

/** Returns the account's own id. */
export async function linkCustomer(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
): Promise<Outcome<string>> {
  const prepared = await prepareLink(inspector, actor, request);
  if (!prepared.ok) return prepared;

  await transact(inspector, prepared.value.link);
  return succeed(prepared.value.accountId);
}

interface PreparedLink {
  accountId: string;
  customer: CustomerFacts;
  link(tx: InTransaction): Promise<Relinked>;
}

async function prepareLink(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
): Promise<Outcome<PreparedLink>> {
  const { account, isNew, subscriptions } = request;
  const found = await requireAccount(inspector, account);
  if (!found.ok && !isNew) {
    const message = `There is no account "${account}". Check the id, or register it as new.`;
    return refuse("not_found", message, "account");
  }
  const accountId = found.ok ? found.value.accountId : account;

  const fetched = await readForLink(inspector, request);
  if (!fetched.ok) return fetched;
  const read: CustomerRead = {
    ...fetched.value,
    claims: (customer, rules) => linkedByHand(customer, rules, accountId, subscriptions),
  };

  const link = (tx: InTransaction): Promise<Relinked> =>
    audited(tx, actor, accountId, () =>
      storeReads(
        tx,
        [read],
        { kind: "link", actor: actor.name },
        { actor, accountIds: [accountId] },
      ),
    );
  return succeed({ accountId, customer: read.facts.customer, link });
}

/** Stripe is asked first, so that a mistyped id is never linked. */
async function readForLink(
  inspector: Inspector,
  { customer: id, subscriptions = [] }: LinkRequest,
): Promise<Outcome<CustomerRead>> {
  try {
    const read = await fetchCustomer(inspector, id, { purpose: "staff", inFull: true });
    if (read.facts.customer.state === "missing") {
      const message = `Stripe has no customer ${id} in ${inspector.mode} mode.`;
      return refuse("invalid_request", message, "customer");
    }

    const own = orderIdsOf(read);
    const stray = subscriptions.find((one) => !own.includes(one));
    if (!stray) return succeed(read);
    return refuse(
      "invalid_request",
      `${id} has no subscription or purchase ${stray}.`,
      "subscriptions",
    );
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `${error.message} Nothing was linked.`);
  }
}
