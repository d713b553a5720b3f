import { customerOf } from "#app/core/stripe/customer-accounts.server.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { customerBehind, ownedTypeOf } from "#app/core/stripe/find-owner.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { exactMatches } from "./exact.server.ts";

const DEADLINE = 5 * SECOND;

export interface Lookup {
  accountIds: string[];
  /** Why no account was found, where "there is none" would mislead. */
  caveat: string | null;
}

/** The accounts behind a Stripe id that we have not stored, such as a payment's or an old invoice's. */
export async function lookUpInStripe(inspector: Inspector, text: string): Promise<Lookup> {
  const type = ownedTypeOf(text);
  if (!type && !/^acct_\w{8,}$/.test(text)) return { accountIds: [], caveat: null };

  try {
    const asked = type
      ? customerBehind(stripeReader(inspector, "staff"), type, text)
      : customerOf(inspector, text, "staff");
    const customerId = await withDeadline(asked, DEADLINE, () => stripeFailure("timeout")).catch(
      tolerate(["missing"], null),
    );
    if (!customerId) return { accountIds: [], caveat: null };

    const accountIds = await exactMatches(inspector, customerId);
    const stranger = isGuest(customerId)
      ? "It is a guest's payment, which no account has yet. Open their account, choose Link customer and paste this id."
      : `It belongs to the Stripe customer ${customerId}, who has no account here yet. Open their account and choose Link customer.`;
    return { accountIds, caveat: accountIds.length === 0 ? stranger : null };
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return { accountIds: [], caveat: `Stripe could not be asked whose it is. ${error.message}` };
  }
}
