import { z } from "zod";
import type { CustomerFacts } from "../facts.ts";
import { id, maybe, maybeReference, metadata, present, text } from "./fields.ts";

export const customerObject = z
  .object({
    object: z.literal("customer"),
    id,
    deleted: z.boolean().optional(),
    name: maybe(text),
    email: maybe(text),
    metadata,
    customer_account: maybeReference,
    test_clock: maybeReference,
  })
  .transform(
    (customer): CustomerFacts => ({
      id: customer.id,
      state: customer.deleted ? "deleted" : "present",
      name: customer.name,
      email: customer.email,
      metadata: customer.metadata,
      ...present({ customerAccount: customer.customer_account, testClockId: customer.test_clock }),
    }),
  );
