import { z } from "zod";
import type { ScheduleFacts } from "../facts.ts";
import { id, maybe, maybeReference, metadata, reference, text, time } from "./fields.ts";
import { priceObject, referenceTo } from "./price.ts";

/** Unless it is expanded, a phase names its price by id alone. */
const phasePrice = z.union([
  id.transform((id) => ({ id, product: null, lookupKey: null })),
  priceObject.transform(referenceTo),
]);

const phaseObject = z.object({
  start_date: time,
  end_date: time,
  metadata,
  items: z.array(z.object({ price: phasePrice, quantity: maybe(z.number()) })).default([]),
});

/** `facts` is null for a schedule that is over. */
export const scheduleObject = z
  .object({
    object: z.literal("subscription_schedule"),
    id,
    created: time,
    customer: reference,
    subscription: maybeReference,
    status: text,
    end_behavior: maybe(text),
    current_phase: maybe(z.object({ start_date: time })),
    phases: z.array(phaseObject),
    metadata,
  })
  .transform((schedule): { id: string; facts: ScheduleFacts | null } => {
    const { id, status, phases } = schedule;
    if (status !== "not_started" && status !== "active") return { id, facts: null };

    const begunAt = schedule.current_phase?.start_date ?? "";
    const coming = phases.flatMap(({ start_date: startsAt, items }) =>
      startsAt && startsAt > begunAt
        ? {
            startsAt,
            items: items.map(({ price, quantity }) => ({ price, quantity: quantity ?? 1 })),
          }
        : [],
    );

    return {
      id,
      facts: {
        id,
        customerId: schedule.customer,
        subscriptionId: schedule.subscription,
        createdAt: schedule.created,
        // The first phase's metadata becomes the subscription's.
        metadata: { ...schedule.metadata, ...phases[0]?.metadata },
        phases: coming,
        cancelsAt: schedule.end_behavior === "cancel" ? (phases.at(-1)?.end_date ?? null) : null,
      },
    };
  });
