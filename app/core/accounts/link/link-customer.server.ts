import { z } from "zod";
import { type CustomerFacts, isCustomerId } from "#app/core/stripe/facts.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type CustomerRead, storeReads } from "../customer-reads.server.ts";
import { requireAccount } from "../find.server.ts";
import type { Forecast } from "../preview.server.ts";
import type { Relinked } from "../relink.server.ts";
import { audited } from "../save.server.ts";
import { searchText } from "../search/pasted-text.ts";
import { linkedByHand } from "./decisions.ts";
import { accountsMoved, type LinkEffects, linkEffects } from "./effects.server.ts";
import { type Choice, readChoice } from "./read-choice.server.ts";

export const customerChoice = z.object({
  /** To link, it may be the id of a payment, a session, an invoice or a subscription instead. */
  customer: searchText.pipe(
    identifier.regex(
      /^(cus|acct|cs|pi|ch|py|in|sub)_[\w-]+$/,
      "Expected the Stripe id of a customer (cus_…) or of a payment (pi_…)",
    ),
  ),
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

export interface LinkPreview extends LinkEffects {
  customer: Pick<CustomerFacts, "id" | "name" | "email">;
  subscriptions: string[] | null;
}

export async function previewLink(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
  forecast: Forecast,
): Promise<Outcome<LinkPreview>> {
  const prepared = await prepareLink(inspector, actor, request);
  if (!prepared.ok) return prepared;
  const { accountId, customer, orderIds, link } = prepared.value;

  return succeed({
    customer: { id: customer.id, name: customer.name, email: customer.email },
    subscriptions: orderIds ?? null,
    ...(await linkEffects(inspector, accountId, customer.id, link, forecast)),
  });
}

/** Returns the account's own id, then those of any whose plan has moved with it. */
export async function linkCustomer(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
): Promise<Outcome<[string, ...string[]]>> {
  const prepared = await prepareLink(inspector, actor, request);
  if (!prepared.ok) return prepared;

  const { accountId, link } = prepared.value;
  return succeed(accountsMoved(accountId, await transact(inspector, link)));
}

interface PreparedLink {
  accountId: string;
  customer: CustomerFacts;
  orderIds: Choice["orderIds"];
  link(tx: InTransaction): Promise<Relinked>;
}

async function prepareLink(
  inspector: Inspector,
  actor: Actor,
  request: LinkRequest,
): Promise<Outcome<PreparedLink>> {
  const { account, isNew } = request;
  const found = await requireAccount(inspector, account);
  if (!found.ok && !isNew) {
    const message = `There is no account "${account}". Check the id, or register it as new.`;
    return refuse("not_found", message, "account");
  }
  const accountId = found.ok ? found.value.accountId : account;

  const fetched = await readChoice(inspector, request.customer, request.subscriptions);
  if (!fetched.ok) return fetched;
  const { orderIds } = fetched.value;
  const read: CustomerRead = {
    ...fetched.value.read,
    claims: (customer, rules) => linkedByHand(customer, rules, accountId, orderIds),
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
  return succeed({ accountId, customer: read.facts.customer, orderIds, link });
}
