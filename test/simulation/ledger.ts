// A note of each order that a life placed, and of what became of each of its bills.
import { soldBy } from "./shop.ts";

const milliseconds = (seconds) => (seconds ? seconds * 1000 : null);

const FORGIVEN = ["user_forgiven", "subscription_paused"];

/** "open" is also an invoice that Stripe has given up collecting, since that is still owed. */
function stateOf({ invoice, session, attempts }) {
  if (session?.payment_status === "paid") return "paid";
  if (session) return attempts.at(-1).outcome === "clearing" ? "open" : "void";
  if (invoice.status !== "uncollectible") return invoice.status;
  return FORGIVEN.includes(invoice.status_details.uncollectible.reason) ? "forgiven" : "open";
}

export const isClearing = (bill) => bill.attempts.at(-1)?.outcome === "clearing";

function attemptAt(at, payment = "succeeds") {
  if (payment === "succeeds") return { at, outcome: "paid" };
  if (payment === "processing") return { at, outcome: "clearing", isDebit: true };
  if (payment === "needs_authentication") return { at, outcome: "unconfirmed", failedAt: at };
  return { at, outcome: "failed", failedAt: at, code: payment.declines };
}

const lineOf = ({ pricing, quantity, period, description }) => ({
  price: pricing.price_details.price,
  sold: soldBy(pricing.price_details.price),
  quantity,
  from: milliseconds(period.start),
  until: milliseconds(period.end),
  isCredit: description.startsWith("Unused"),
});

/** In the model's own words. */
function summaryOf(bill) {
  const { invoice, session, ...noted } = bill;
  const state = stateOf(bill);
  if (session) {
    const total = session.amount_total;
    const [{ price, quantity }] = session.line_items;
    const lines = [{ price: price.id, sold: soldBy(price.id), quantity }];
    const [charged, left] = state === "paid" ? [total, 0] : [0, total];
    return { ...noted, state, lines, total, charged, left };
  }

  return {
    ...noted,
    state,
    lines: invoice.lines.data.map(lineOf),
    total: invoice.total,
    charged: invoice.amount_paid,
    left: invoice.amount_remaining,
    url: invoice.hosted_invoice_url,
    number: invoice.number,
    isChange: invoice.billing_reason === "subscription_update",
    dueAt: milliseconds(invoice.due_date),
    retryAt: milliseconds(invoice.next_payment_attempt),
  };
}

function withBills(bills) {
  const open = () => bills.filter((bill) => stateOf(bill) === "open");

  return {
    bills,
    open,
    payable: () => open().filter((bill) => !isClearing(bill)),
    charged: () => bills.filter((bill) => stateOf(bill) === "paid" && summaryOf(bill).charged > 0),

    /** Stripe counts attempts, and only the step that made one knows how it went. */
    noteAttempts(time, payment) {
      for (const bill of bills) {
        const isPaid = stateOf(bill) === "paid";
        if (bill.invoice?.attempt_count > bill.attempts.length) {
          bill.attempts.push({
            ...attemptAt(time, isPaid ? "succeeds" : payment),
            isRetry: bill.isNoted,
          });
        }
        if (isPaid) bill.paidAt ??= time;
        bill.isNoted = true;
      }
    },
  };
}

const itemOf = ({ price, quantity, current_period_end }) => ({
  sold: soldBy(price.id),
  quantity,
  until: milliseconds(current_period_end),
});

export function subscriptionLedger(billing, subscription, { method }) {
  const ledger = withBills([]);
  const plansSold = new Set();
  const credits = [];
  const items = () => subscription.items.data.map(itemOf);

  return {
    ...ledger,
    id: subscription.id,
    customer: subscription.customer,
    subscription,
    paysByDebit: Boolean(method),
    items,

    /** Unused time is credited on the next invoice, and not at all if that is voided. */
    noteCredit: (time) => credits.push({ ...time, afterBill: ledger.bills.length - 1 }),

    renewsAt: () => Math.min(...items().map(({ until }) => until)),

    /** Called after every step. */
    note(time, payment) {
      const invoice = billing.findInvoice(subscription.id);
      const pending = subscription.pending_update?.subscription_items ?? [];
      for (const { price } of [...subscription.items.data, ...pending]) {
        plansSold.add(soldBy(price.id));
      }

      if (invoice !== ledger.bills.at(-1)?.invoice) {
        const isTrial = subscription.status === "trialing";
        ledger.bills.push({ id: invoice.id, invoice, issuedAt: time, isTrial, attempts: [] });
      }
      ledger.noteAttempts(time, payment);
    },

    summary: () => ({
      customer: subscription.customer,
      status: subscription.status,
      plansSold: [...plansSold],
      endedAt: milliseconds(subscription.ended_at),
      items: items(),
      paysByDebit: Boolean(method),
      trialEnd: milliseconds(subscription.trial_end),
      credits: credits.filter(
        ({ afterBill }) => ledger.bills[afterBill + 1]?.invoice.status !== "void",
      ),
      hasPendingChange: subscription.pending_update !== null,
      cancelAt: milliseconds(subscription.cancel_at),
      collectionPaused: subscription.pause_collection !== null,
      pausedOverPayment:
        subscription.status_details?.paused.subscription.type === "final_payment_failure",
      bills: ledger.bills.map(summaryOf),
    }),
  };
}

/** A Checkout session or a stand-alone invoice. A guest goes by the session's id. */
export function purchaseLedger(sale, time, payment) {
  const { id, customer } = sale.session ?? sale.invoice;
  const attempts = sale.session ? [attemptAt(time, payment)] : [];
  const ledger = withBills([{ id, ...sale, issuedAt: time, attempts }]);

  return {
    ...ledger,
    customer: customer ?? id,
    note: ledger.noteAttempts,

    summary() {
      const bills = ledger.bills.map(summaryOf);
      return { customer: customer ?? id, plansSold: [bills[0].lines[0].sold], bills };
    },
  };
}
