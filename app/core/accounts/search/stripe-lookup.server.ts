// What search asks Stripe: about payments that we do not keep, and payers of whom we have not heard.
import { and, eq, isNotNull, isNull } from "drizzle-orm";
import { customerOf } from "#app/core/stripe/customer-accounts.server.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { customerBehind, ownedTypeOf } from "#app/core/stripe/find-owner.server.ts";
import { customerObject } from "#app/core/stripe/objects/customer.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { payersByCard, payersByNumber } from "#app/core/stripe/search-payers.server.ts";
import { foldedAddress } from "#app/platform/lib/addresses.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { fetchCustomer, storeReads } from "../customer-reads.server.ts";
import { previewReads } from "../preview.server.ts";
import { type Candidate, findByAddress } from "../same-address.server.ts";
import { type Clues, INVOICE_OR_RECEIPT } from "./clues.ts";
import { type Found, type Match, matchOf, matchOfNumber } from "./match.ts";

const DEADLINE = 5 * SECOND;

/** Each new customer costs several reads. */
const MAX_READ = 3;

export interface Lookup {
  found: Found[];
  /** Why no account was found, where "there is none" would mislead. */
  caveat: string | null;
}

export const NOTHING_FOUND: Lookup = { found: [], caveat: null };

interface Question {
  match: Match;
  ask(): Promise<Candidate[]>;
}

/** The accounts of whoever Stripe has for the text. */
export async function lookUpInStripe(
  inspector: Inspector,
  text: string,
  clues: Clues,
): Promise<Lookup> {
  async function firstAnswer(): Promise<Lookup> {
    for (const question of questionsFor(inspector, text, clues)) {
      const lookup = await answer(inspector, question);
      if (lookup.found.length > 0 || lookup.caveat) return lookup;
    }
    return NOTHING_FOUND;
  }

  try {
    return await withDeadline(firstAnswer(), DEADLINE, () => stripeFailure("timeout"));
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return { found: [], caveat: `Stripe could not be asked whose it is. ${error.message}` };
  }
}

/** The surest first. */
function questionsFor(inspector: Inspector, text: string, clues: Clues): Question[] {
  const read = stripeReader(inspector, "staff");
  const asking = (match: Match, ids: () => Promise<string | string[] | null>): Question => ({
    match,
    ask: async () =>
      [(await ids().catch(tolerate(["missing"], null))) ?? []]
        .flat()
        .map((id) => ({ id, checkouts: [] })),
  });

  function aboutId(id: string): Question | [] {
    const match = matchOfNumber(id);
    const type = ownedTypeOf(id);
    if (type) return asking(match, () => customerBehind(read, type, id));
    if (/^acct_\w{8,}$/.test(id)) return asking(match, () => customerOf(inspector, id, "staff"));
    if (!/^cus_\w{8,}$/.test(id)) return [];

    return asking(match, () =>
      read.one(customerObject, (stripe) => stripe.customers.retrieve(id)).then((one) => one.id),
    );
  }

  const { ids, addresses, numbers, card } = clues;
  const number = numbers.find((one) => INVOICE_OR_RECEIPT.test(one))?.toUpperCase();

  return [
    ...distinct([text, ...ids]).flatMap(aboutId),
    ...addresses.map((one) => ({
      match: matchOf("billing_email", one),
      ask: () => payersAt(inspector, one),
    })),
    ...(number ? [asking(matchOfNumber(number), () => payersByNumber(read, number))] : []),
    ...(card ? [asking(matchOf("card", card), () => payersByCard(read, card))] : []),
  ];
}

/** Stripe's filters mind the case, which a mail program may have changed. */
async function payersAt(inspector: Inspector, address: string): Promise<Candidate[]> {
  for (const spelling of distinct([address, foldedAddress(address)])) {
    const { candidates } = await findByAddress(inspector, spelling);
    if (candidates.length > 0) return candidates;
  }
  return [];
}

async function answer(inspector: Inspector, { match, ask }: Question): Promise<Lookup> {
  const { db } = inspector;
  const payers = await ask();
  const isPayer = isAnyOf(
    customers.id,
    payers.map(({ id }) => id),
  );

  const known = await db
    .select({ id: customers.id })
    .from(customers)
    .where(and(isPayer, isNotNull(customers.facts)));
  const unheardOf = payers.filter(({ id }) => !known.some((one) => one.id === id));
  const caveats = await Promise.all(
    unheardOf.slice(0, MAX_READ).map((payer) => takeIn(inspector, payer, match)),
  );

  // Stripe still has the address and the card of somebody whom we have erased.
  const isPersonal = match.kind === "billing_email" || match.kind === "card";
  const linked = await db
    .selectDistinct({ id: links.accountId })
    .from(links)
    .innerJoin(customers, eq(customers.id, links.customerId))
    .where(and(isPayer, isPersonal ? isNull(customers.erasedAt) : undefined));

  const found = linked.map(({ id }) => ({ id, match }));
  return { found, caveat: found.length > 0 ? null : (caveats.find(Boolean) ?? null) };
}

/** Stores a customer as its webhook would have. Returns a caveat if it is left out. */
async function takeIn(
  inspector: Inspector,
  { id, checkouts }: Candidate,
  match: Match,
): Promise<string | null> {
  const read = await fetchCustomer(inspector, id, { purpose: "staff", inFull: true, checkouts });
  if (read.facts.customer.state === "missing") return null;

  // Whoever pastes an id can link with it, and is told how. An address gives them nothing to paste.
  if (match.kind === "stripe_id") {
    const previews = await previewReads(inspector, [read]);
    if (previews.every(({ accountId }) => accountId === id)) return describeStranger(id);
  }
  await transact(inspector, (tx) => storeReads(tx, [read], { kind: "sync", actor: "search" }));
  return null;
}

const describeStranger = (id: string): string =>
  isGuest(id)
    ? "It is a guest's payment, which no account has yet. Open their account, choose Link customer and paste this id."
    : `It belongs to the Stripe customer ${id}, who has no account here yet. Open their account and choose Link customer.`;
