import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import Stripe from "stripe";
import { describe, expect, test } from "vitest";
import { checkoutObject } from "#app/core/stripe/objects/checkout.ts";
import { invoiceObject } from "#app/core/stripe/objects/invoice.ts";
import { chargeObject, intentObject } from "#app/core/stripe/objects/payment.ts";
import { scheduleObject } from "#app/core/stripe/objects/schedule.ts";
import { subscriptionObject } from "#app/core/stripe/objects/subscription.ts";
import { startApp } from "#test/support/app.ts";

const folder = process.env.STRIPE_PAYLOADS;

const recorded = folder
  ? parse(readFileSync(join(folder, "INDEX.tsv")), {
      columns: true,
      delimiter: "\t",
      quote: null,
    }).map(({ file, shape }) => ({
      file,
      shape,
      json: JSON.parse(readFileSync(join(folder, file), "utf8")),
    }))
  : [];

const objectIn = ({ shape, json }) =>
  shape === "object" ? json : (json.data?.object ?? json.object);
const idOf = (reference) => reference?.id ?? (reference || null);
const ofType = (type) =>
  recorded
    .map((one) => ({ file: one.file, object: objectIn(one) }))
    .filter(({ object }) => object?.object === type);

describe.skipIf(!folder)("payloads recorded from Stripe (set STRIPE_PAYLOADS)", () => {
  test("every event is accepted and tied to its customer", async () => {
    const { url, stripe, inspector } = await startApp({ worker: false });
    const events = recorded.filter(({ shape }) => shape === "event");
    expect(events.length).toBeGreaterThan(100);

    for (const [index, { file, json }] of events.entries()) {
      // Many recordings share one id, and would be taken for repeats.
      const id = `evt_recorded_${index}`;
      const payload = JSON.stringify({ ...json, id });
      const signature = Stripe.webhooks.generateTestHeaderString({
        payload,
        secret: stripe.webhookSecret,
      });
      const response = await fetch(`${url}/webhooks/stripe`, {
        method: "POST",
        headers: { "Stripe-Signature": signature },
        body: payload,
      });
      expect.soft(response.status, file).toBe(200);

      const object = json.data.object ?? {};
      const [stored] =
        await inspector.postgres`select customer_id from inspector.events where id = ${id}`;
      const isOwn = object.object === "customer" || (object.mode === "payment" && !object.customer);
      expect.soft(stored?.customer_id, file).toBe(isOwn ? object.id : idOf(object.customer));
    }
  });

  test("every subscription is read into facts, or refused with a reason", () => {
    const refused = {};

    for (const { file, object } of ofType("subscription")) {
      const { data, error } = subscriptionObject.safeParse(object);
      if (error) {
        refused[file] = error.issues[0].path.join(".");
        continue;
      }
      const [item] = object.items?.data ?? [object];
      const periodEnd = item?.current_period_end ?? object.current_period_end;

      expect
        .soft(data.facts, file)
        .toMatchObject({ id: object.id, status: object.status, customerId: idOf(object.customer) });
      expect.soft(data.facts.items[0]?.price.id, file).toBe(item && (item.price ?? item.plan).id);
      expect
        .soft(data.facts.items[0]?.periodEnd ?? null, file)
        .toBe(item && periodEnd ? new Date(periodEnd * 1000).toISOString() : null);
    }

    // Trimmed recordings, whose latest invoice has lost its amounts.
    expect(Object.values(refused)).toEqual(Array(3).fill("latest_invoice.object"));
  });

  test("every invoice is read into facts, or refused with a reason", () => {
    for (const { file, object } of ofType("invoice")) {
      const { data, error } = invoiceObject.safeParse(object);
      if (!object.id) {
        expect
          .soft(error.issues[0].message, file)
          .toBe("A preview invoice, with no id, was never issued");
        continue;
      }

      expect.soft(error?.issues, file).toBeUndefined();
      expect.soft(data?.facts, file).toMatchObject({
        total: object.total,
        subscriptionId: idOf(
          object.parent?.subscription_details?.subscription ?? object.subscription,
        ),
      });
    }
  });

  test.each([
    ["charge", chargeObject],
    ["payment_intent", intentObject],
    ["checkout.session", checkoutObject],
    ["subscription_schedule", scheduleObject],
  ])("every %s is read", (type, schema) => {
    expect(ofType(type).length).toBeGreaterThan(0);

    for (const { file, object } of ofType(type)) {
      expect.soft(schema.safeParse(object).error?.issues, file).toBeUndefined();
    }
  });

  test("a charge gives its outcome and its card", () => {
    const outcomes = { succeeded: "succeeded", pending: "in_flight", failed: "failed" };
    const recent = ofType("charge").filter(
      ({ object }) => object.captured && object.payment_method_details?.card,
    );
    expect(recent.length).toBeGreaterThan(5);

    for (const { file, object } of recent) {
      const { brand, last4 } = object.payment_method_details.card;
      expect.soft(chargeObject.parse(object).attempt, file).toMatchObject({
        outcome: outcomes[object.status],
        method: { type: "card", brand, last4 },
      });
    }
  });
});
