import { deriveFields } from "./derived.ts";
import type { Json } from "./objects.ts";
import type { State } from "./state.ts";

export const API_VERSION = "2026-12-16.endive";

const EMBEDDED_PAGE_SIZE = 10;

// Fields that never vary here are added on the way out, which keeps a large account small.
const CONSTANT_FIELDS: Record<string, Json> = {
  product: { active: true, default_price: null, description: null, type: "service" },
  price: { billing_scheme: "per_unit", tiers_mode: null, transform_quantity: null },
  "test_helpers.test_clock": { name: null, status: "ready", status_details: {} },
  customer: {
    address: null,
    customer_account: null,
    delinquent: false,
    description: null,
    test_clock: null,
  },
  payment_method: { metadata: {} },
  subscription: {
    collection_details: null,
    default_source: null,
    description: null,
    discounts: [],
    schedule: null,
    trial_settings: { end_behavior: { missing_payment_method: "create_invoice" } },
  },
  subscription_item: { current_trial: null, discounts: [], metadata: {} },
  subscription_schedule: { completed_at: null, end_behavior: "release", pause_schedules: [] },
  invoice: {
    amount_overpaid: 0,
    automatically_finalizes_at: null,
    description: null,
    discounts: [],
    last_finalization_error: null,
    metadata: {},
    post_payment_credit_notes_amount: 0,
    pre_payment_credit_notes_amount: 0,
    total_discount_amounts: [],
  },
  line_item: { discount_amounts: [], discounts: [], metadata: {} },
  invoice_payment: { is_default: true },
  credit_note: { metadata: {}, reason: null, refunds: [], status: "issued", type: "post_payment" },
  payment_intent: { last_payment_error: null, metadata: {} },
  charge: { failure_code: null, failure_message: null, metadata: {} },
  refund: { metadata: {}, reason: null },
  dispute: { is_charge_refundable: false, metadata: {} },
  "checkout.session": {
    customer_email: null,
    invoice_creation: null,
    payment_intent: null,
    payment_link: null,
  },
  webhook_endpoint: { application: null, description: null, metadata: {} },
};

// The simulator's own notes, and fields that Stripe sends only when they are expanded.
const HIDDEN_FIELDS: Record<string, string[]> = {
  price: ["inline", "tiers"],
  payment_method: ["email", "fingerprint", "last4", "name"],
  subscription: ["coupon"],
  "checkout.session": ["line_items"],
};

/** A stored object as Stripe would send it: a complete copy that later changes leave alone. */
export function toWire(state: State, stored: object): Json {
  const source = stored as Json;
  const kind = String(source.object);

  if (kind === "event") return structuredClone(source);
  if (source.deleted) return { id: source.id, object: kind, deleted: true };

  const constants = CONSTANT_FIELDS[kind];
  const wire: Json = constants ? { ...source, ...constants, livemode: state.livemode } : {};
  Object.assign(wire, source, deriveFields(state, source));
  for (const field of HIDDEN_FIELDS[kind] ?? []) delete wire[field];

  if (kind === "list" && Array.isArray(source.data)) {
    wire.data = source.data.slice(0, EMBEDDED_PAGE_SIZE);
    wire.has_more = source.data.length > EMBEDDED_PAGE_SIZE;
    wire.total_count = source.data.length;
  }

  for (const [field, value] of Object.entries(wire)) {
    // Metadata is the user's own, and may have keys such as "object" or "deleted".
    wire[field] = field === "metadata" && isJson(value) ? { ...value } : copy(state, value);
  }

  return wire;
}

export function isJson(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function copy(state: State, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => copy(state, entry));

  return isJson(value) ? toWire(state, value) : value;
}
