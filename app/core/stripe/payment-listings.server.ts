// The account-wide lists of what was sold, billed, paid and taken back.
import type Stripe from "stripe";
import { z } from "zod";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { purchaseOfSale } from "./bills.ts";
import { withExpansions } from "./expansions.server.ts";
import { ifPermitted, type ListPosition, readPage } from "./list-page.server.ts";
import type { ListedReversal, ListedSale } from "./listed-object.ts";
import { checkoutObject, type Sale } from "./objects/checkout.ts";
import { expanded, text } from "./objects/fields.ts";
import { invoiceObject } from "./objects/invoice.ts";
import { type Charge, chargeObject } from "./objects/payment.ts";
import { isDebit, isOwed } from "./payment.ts";

/** A session can be completed for a day after it is opened. */
const STAYS_OPEN = 2 * DAY;

/** A delayed payment can still arrive, and a refund still fail, this long after it began. */
const SETTLES_WITHIN = 35 * DAY;

/**
 * This bounds the age of a reversal, and not of its sale. An older one is decided, and matters only
 * to a purchase, whose own charge shows it.
 */
const REVERSALS_LISTED = 400 * DAY;

const isWithin = (span: number, createdAt: IsoTime | null, now: Date): boolean =>
  createdAt !== null && later(createdAt, span) > now;

export const listCheckouts = ifPermitted((inspector, position) => {
  const now = inspector.now();

  return withExpansions(inspector, "session", "list", (expand) =>
    readPage(inspector, position, {
      item: checkoutObject,
      isOnlyNew: true,
      request: (stripe, paging) => stripe.checkout.sessions.list({ ...paging, expand }),

      sight({ customerId, facts, sale }, { status }) {
        if (sale) return [sale.customerId, listedSale(sale, now)];
        const isComplete = (status ?? "complete") === "complete";
        return customerId && facts && isComplete ? [customerId, { type: "checkout", facts }] : null;
      },

      isUnsettled({ sale }, { status, created }) {
        if (status === "open") return isWithin(STAYS_OPEN, created, now);
        const isAwaited = sale?.isPaid === false && sale.intent?.attempt?.outcome !== "failed";
        return isAwaited && isWithin(SETTLES_WITHIN, created, now);
      },
    }),
  );
});

function listedSale(sale: Sale, now: Date): ListedSale {
  const charge = sale.intent?.charge;
  const purchase = purchaseOfSale(sale, charge ? [charge] : []);

  // Only an event says when a debit cleared, and Stripe does not keep events for long.
  const isRecentDebit =
    isDebit(purchase.lastAttempt?.method) && isWithin(2 * SETTLES_WITHIN, purchase.createdAt, now);
  const isWhole = sale.lines?.has_more === false && !charge?.isDisputed && !isRecentDebit;
  return { type: "sale", facts: sale.checkout, customer: sale.customer, purchase, isWhole };
}

const invoices = (status?: Stripe.InvoiceListParams.Status) =>
  ifPermitted((inspector, position) =>
    readPage(inspector, position, {
      item: invoiceObject,
      isOnlyNew: status ? undefined : true,
      request: (stripe, paging) => stripe.invoices.list({ ...paging, status }),

      sight({ customerId, facts }) {
        const isSale = !facts.subscriptionId || facts.lines.some(({ isOneTime }) => isOneTime);
        const matters = (isSale && facts.status !== "draft") || isOwed(facts);
        return customerId && matters ? [customerId, { type: "invoice", facts }] : null;
      },
    }),
  );

export const listInvoices = invoices();

/** However old, since a subscription shows only its latest invoice. */
export const listOpenInvoices = invoices("open");

/** For payments that have no invoice and no session. */
export const listCharges = ifPermitted((inspector, position) =>
  readPage(inspector, position, {
    item: chargeObject,
    isOnlyNew: true,
    from: later(inspector.now(), -SETTLES_WITHIN),
    request: (stripe, paging) => stripe.charges.list(paging),
    sight: (charge) => (charge.customerId ? [charge.customerId, { type: "charge", charge }] : null),
  }),
);

const charge = expanded(chargeObject);
const WITH_CHARGE = { expand: ["data.charge"] };

/** A guest's charge has no customer, so it is filed under its own id until its owner is found. */
function sightReversal(
  reversed: Charge,
  seen: Pick<ListedReversal, "type" | "state">,
): [string, ListedReversal] {
  const { id: chargeId, customerId, attempt } = reversed;
  return [customerId ?? chargeId, { ...seen, chargeId, chargedAt: attempt.at }];
}

const reachOf = ({ last }: ListPosition, span: number, now: Date): Date =>
  last ? later(last.startedAt, -span) : later(now, -REVERSALS_LISTED);

export const listRefunds = ifPermitted((inspector, position) =>
  readPage(inspector, position, {
    item: z.object({ charge }),
    from: reachOf(position, SETTLES_WITHIN, inspector.now()),
    request: (stripe, paging) => stripe.refunds.list({ ...paging, ...WITH_CHARGE }),
    sight: ({ charge }) =>
      charge && sightReversal(charge, { type: "refund", state: charge.refund }),
  }),
);

/** Old ones too, since a dispute is decided months after it opens. */
export const listDisputes = ifPermitted((inspector, position) =>
  readPage(inspector, position, {
    item: z.object({ charge, status: text }),
    from: reachOf(position, REVERSALS_LISTED, inspector.now()),
    request: (stripe, paging) => stripe.disputes.list({ ...paging, ...WITH_CHARGE }),
    sight: ({ charge, status }) =>
      charge && sightReversal(charge, { type: "dispute", state: status }),
  }),
);
