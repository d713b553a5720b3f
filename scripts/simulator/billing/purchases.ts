// The ways to sell something once: Checkout, a stand-alone invoice, and a bare payment intent.
import { emit } from "../state/events.ts";
import type {
  Charge,
  CheckoutSession,
  Customer,
  Invoice,
  Metadata,
  PaymentIntent,
  StripeEvent,
} from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { collect, markPaid, usualPayment } from "./collection.ts";
import { type Buyer, findOrCreateCustomer } from "./customers.ts";
import { addPayment, applyCoupon, finalizeInvoice, newDraft, open } from "./invoices.ts";
import { type Basket, itemsIn } from "./items.ts";
import { type LineOptions, oneTimeLine } from "./lines.ts";
import { type Holder, type MethodOptions, paymentMethodOf } from "./payment-methods.ts";
import { confirm, createIntent, type Payment } from "./payments.ts";
import { addPrice } from "./prices.ts";
import { addSession, checkoutLine, type SessionOptions } from "./sessions.ts";

export interface BuyOptions extends Basket, Buyer, SessionOptions {
  /** Makes no customer, unless an invoice or a free order needs one. */
  guest?: boolean;
  createInvoice?: boolean;
  /** With a coupon for all of it. */
  free?: boolean;
  payment?: Payment;
  /** The payment intent's, and so the charge's. `metadata` is a new customer's. */
  paymentMetadata?: Metadata;
}

export interface Bought {
  session: CheckoutSession;
  customer: Customer | null;
  invoice: Invoice | null;
  charge: Charge | null;
}

/** Checkout in payment mode. The session stays open unless the payment succeeds or is processing. */
export function buyOnce(state: State, options: BuyOptions): Bought {
  const { payment = "succeeds", createInvoice = false, email = null, name = null } = options;
  const lines = itemsIn(options).map((item) =>
    checkoutLine(state, state.newId("li"), item, options.free ? 100 : 0),
  );
  const amount = lines.reduce((sum, line) => sum + line.amount_total, 0);
  const currency = lines[0]?.price.currency;
  if (!currency) throw new Error("A purchase needs a price or items.");

  const isGuest = options.guest && !options.customer && !createInvoice && amount > 0;
  const customer = isGuest ? null : findOrCreateCustomer(state, options);
  const buyer = customer ?? { id: null, email, name };

  const terms = {
    amount,
    currency,
    customer: buyer.id,
    description: null,
    metadata: options.paymentMetadata,
  };
  const intent = amount > 0 && payment !== "pending" ? createIntent(state, terms) : null;
  const charge = intent && confirm(state, intent, paymentMethodOf(state, buyer, options), payment);
  const unpaid = amount > 0 ? "unpaid" : "no_payment_required";

  const session = addSession(state, buyer, options, {
    amount_total: amount,
    invoice_creation: { enabled: createInvoice },
    line_items: lines,
    mode: "payment",
    payment_status: charge?.paid ? "paid" : unpaid,
    status: amount === 0 || charge?.paid || payment === "processing" ? "complete" : "open",
    ...(intent && { payment_intent: intent.id }),
  });

  const invoice = session.payment_status === "unpaid" ? null : invoiceSession(state, session);
  if (session.status === "complete") emit(state, "checkout.session.completed", session);

  return { session, customer, invoice, charge };
}

/** The invoice that a session asked for. Stripe makes it once the money has come. */
export function invoiceSession(state: State, session: CheckoutSession): Invoice | null {
  const { customer, payment_intent } = session;
  if (!customer || !session.invoice_creation?.enabled) return null;

  const lines = session.line_items.map(({ price, quantity }) => ({
    price: price.id,
    quantity: quantity ?? 1,
  }));
  const invoice = draftStandAlone(state, { customer, lines });
  session.invoice = invoice.id;
  open(state, invoice);

  if (payment_intent)
    addPayment(state, invoice, invoice.total, { type: "payment_intent", payment_intent });
  else applyCoupon(invoice, { discount: state.newId("di"), percentOff: 100 });
  markPaid(state, invoice);

  return invoice;
}

const UNCATALOGUED_PRICE = "price_uncatalogued";

/** `payment` buys something for $5 that no catalogue names, and `setup` only saves a card. */
export function checkoutWithoutSubscription(
  state: State,
  options: SessionOptions & { customer: string; mode: "payment" | "setup" },
): CheckoutSession {
  const customer = state.customers.get(options.customer);

  if (options.mode === "payment") {
    const price =
      state.prices.find(UNCATALOGUED_PRICE) ??
      addPrice(state, {
        id: UNCATALOGUED_PRICE,
        productName: "Sticker pack",
        amount: 500,
        oneTime: true,
        inline: true,
      });

    return buyOnce(state, { ...options, price: price.id }).session;
  }

  const session = addSession(state, customer, options, {
    amount_total: null,
    line_items: [],
    mode: "setup",
    payment_status: "no_payment_required",
  });
  emit(state, "checkout.session.completed", session);

  return session;
}

interface InvoiceOptions {
  customer: string;
  lines: LineOptions[];
  payment?: Payment;
  /** Sends the invoice instead of charging for it. */
  daysUntilDue?: number;
  metadata?: Metadata;
}

export function invoiceOnce(state: State, options: InvoiceOptions): Invoice {
  const invoice = finalizeInvoice(state, draftStandAlone(state, options), options.daysUntilDue);
  collect(state, invoice, options.payment ?? usualPayment(invoice));

  return invoice;
}

interface ChargeOptions extends MethodOptions {
  customer?: string;
  amount: number;
  currency?: string;
  description?: string;
  metadata?: Metadata;
  payment?: Payment;
}

const NOBODY: Holder = { id: null, email: null, name: null };

/** The charge of a payment intent that has no invoice and no session, if the attempt makes one. */
export function chargeOnce(state: State, options: ChargeOptions): Charge | null {
  const { amount, currency = "usd", description = null, metadata, payment = "succeeds" } = options;
  const payer = options.customer ? state.customers.get(options.customer) : NOBODY;

  const intent = createIntent(state, {
    amount,
    currency,
    customer: payer.id,
    description,
    metadata,
  });
  const charge = confirm(state, intent, paymentMethodOf(state, payer, options), payment);
  emitIntent(state, intent);

  return charge;
}

const INTENT_EVENTS: Record<string, StripeEvent["type"]> = {
  processing: "payment_intent.processing",
  requires_action: "payment_intent.requires_action",
  succeeded: "payment_intent.succeeded",
};

export function emitIntent(state: State, intent: PaymentIntent): void {
  const otherwise = intent.last_payment_error
    ? "payment_intent.payment_failed"
    : "payment_intent.created";

  emit(state, INTENT_EVENTS[intent.status] ?? otherwise, intent);
}

function draftStandAlone(state: State, options: InvoiceOptions): Invoice {
  const lines = options.lines.map((line) => oneTimeLine(state, line));
  const terms = {
    collection_method: options.daysUntilDue === undefined ? "charge_automatically" : "send_invoice",
    currency: lines[0]?.currency ?? "usd",
    customer: options.customer,
  } as const;

  return state.invoices.add({
    ...newDraft(state, terms, lines),
    metadata: { ...options.metadata },
  });
}
