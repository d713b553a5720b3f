import Stripe from "stripe";
import type { z } from "zod";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { type FailureKind, isStripeFailure, stripeFailure } from "./failure.ts";
import { listOf } from "./objects/fields.ts";
import { type ReadPurpose, takeSlot } from "./rate-limit.server.ts";
import { readCounter } from "./read-counter.ts";

/** The SDK's own timeout measures silence, so a trickling answer would outlive it. */
const READ_DEADLINE = 20 * SECOND;

interface Paging {
  limit: number;
  starting_after?: string;
}

/** The only way to Stripe: rationed, bounded in time, and validated. Never use it in a transaction. */
export interface StripeReader {
  /** Throws a `StripeFailure`. */
  one<T>(schema: z.ZodType<T>, request: (stripe: Stripe) => Promise<unknown>): Promise<T>;
  /** Every item of a list, fetching a page only when the one before is used up. */
  each<T extends { id: string }>(
    schema: z.ZodType<T>,
    request: (stripe: Stripe, paging: Paging) => Promise<unknown>,
  ): AsyncGenerator<T>;
}

export const stripeReader = (inspector: Inspector, purpose: ReadPurpose): StripeReader =>
  createReader(inspector, purpose, takeSlot);

/** Turns are taken in our database. This is for a command's few reads, one by one, without it. */
export const unlimitedReader = (inspector: Inspector): StripeReader =>
  createReader(inspector, "staff", async () => {});

function createReader(
  inspector: Inspector,
  purpose: ReadPurpose,
  waitForTurn: typeof takeSlot,
): StripeReader {
  const one: StripeReader["one"] = async (schema, request) => {
    const stripe = stripeClient(inspector);
    await waitForTurn(inspector, purpose);

    try {
      const late = (): Error => stripeFailure("timeout");
      const parsed = schema.safeParse(await withDeadline(request(stripe), READ_DEADLINE, late));
      if (!parsed.success) {
        const [issue] = parsed.error.issues;
        throw stripeFailure("bad_response", `${issue?.path.join(".")}: ${issue?.message}`);
      }
      readCounter(inspector).inc({ purpose, outcome: "ok" });
      return parsed.data;
    } catch (error) {
      const failure = isStripeFailure(error)
        ? error
        : stripeFailure(classify(error), describeError(error));
      readCounter(inspector).inc({ purpose, outcome: failure.kind });
      throw failure;
    }
  };

  return {
    one,

    async *each(schema, request) {
      const pageSchema = listOf(schema);
      let after: string | undefined;
      do {
        const paging = { limit: 100, starting_after: after };
        const page = await one(pageSchema, (stripe) => request(stripe, paging));
        yield* page.data;
        after = page.has_more ? page.data.at(-1)?.id : undefined;
      } while (after);
    },
  };
}

export async function collect<T>(
  items: AsyncIterable<T>,
  max = Number.POSITIVE_INFINITY,
): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) {
    if (all.push(item) === max) break;
  }
  return all;
}

function classify(error: unknown): FailureKind {
  const { errors } = Stripe;
  if (!(error instanceof errors.StripeError)) return "bad_response";

  if (error.code === "lock_timeout") return "locked";
  if (error instanceof errors.StripeRateLimitError) return "rate_limited";
  if (error instanceof errors.StripeAuthenticationError) return "bad_key";
  if (error instanceof errors.StripePermissionError) return "permission";
  if (error instanceof errors.StripeConnectionError) {
    return /timeout/i.test(error.message) ? "timeout" : "unreachable";
  }
  if (error.statusCode === 400 || error.statusCode === 404) {
    if (error.code === "resource_missing") return "missing";
    return error.statusCode === 404 ? "no_route" : "bad_request";
  }
  return "stripe_error";
}

const stripeClient = resource("billing.client", ({ settings }) => {
  const { STRIPE_SECRET_KEY: key, STRIPE_API_BASE: base } = settings;
  if (!key) throw stripeFailure("bad_key", "STRIPE_SECRET_KEY is not set.");

  return new Stripe(key, {
    ...(base && addressOptions(new URL(base))),
    // A retry inside the SDK would pass no rate limit. Ours are made by the job queue.
    maxNetworkRetries: 0,
    timeout: 10 * SECOND,
    telemetry: false,
  });
});

function addressOptions(base: URL): Stripe.StripeConfig {
  const protocol = base.protocol === "http:" ? "http" : "https";
  const port = base.port || (protocol === "http" ? 80 : 443);
  return { host: base.hostname.replace(/^\[|\]$/g, ""), port, protocol };
}
