import { Counter } from "prom-client";
import { MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import { type Rate, type TokenBucket, tokenBucket } from "#app/platform/lib/token-bucket.ts";
import { resource } from "#app/platform/runtime/resources.ts";

const BAD_KEYS: Rate = { count: 100, per: 10 * SECOND };

/** Each gives the refusal, or null while within the limit. */
interface RequestRates {
  countRequest(keyId: string): Refusal | null;
  countCostlyRequest(keyId: string): Refusal | null;
  countBadKey(): Refusal | null;
  isFloodedWithBadKeys(): boolean;
}

/** Counted in this process's memory, as a shared count would cost more than a check does. */
export const requestRates = resource("api.rates", ({ settings, metrics, now }): RequestRates => {
  const refused = new Counter({
    name: "inspector_rate_limited_requests_total",
    help: "Requests refused with 429",
    labelNames: ["limit"],
    registers: [metrics],
  });

  function count(bucket: TokenBucket, limit: string, message: string): Refusal | null {
    const wait = bucket.take(now().getTime());
    if (wait === 0) return null;

    refused.inc({ limit });
    return { ...refuse("rate_limited", message), retryAfterSeconds: Math.ceil(wait / SECOND) };
  }

  // Only a valid key gets a bucket, so there are never more buckets than keys.
  function forEachKey(limit: string, rate: Rate, message: string): RequestRates["countRequest"] {
    const buckets = new Map<string, TokenBucket>();

    return (keyId) => {
      const bucket = buckets.get(keyId) ?? tokenBucket(rate);
      buckets.set(keyId, bucket);
      return count(bucket, limit, message);
    };
  }

  const { API_REQUESTS_PER_SECOND: all, API_COSTLY_REQUESTS_PER_MINUTE: costly } = settings;
  const badKeys = tokenBucket(BAD_KEYS);

  return {
    countRequest: forEachKey(
      "requests",
      { count: all, per: SECOND },
      `This key is over its limit of ${all} requests a second (API_REQUESTS_PER_SECOND).`,
    ),
    countCostlyRequest: forEachKey(
      "costly_requests",
      { count: costly, per: MINUTE },
      `This key is over its limit of ${costly} requests a minute that read Stripe or start work ` +
        "(API_COSTLY_REQUESTS_PER_MINUTE).",
    ),
    countBadKey: () =>
      count(
        badKeys,
        "bad_keys",
        "This API key is unknown or has been revoked, and too many such keys are being tried.",
      ),
    isFloodedWithBadKeys: () => badKeys.wait(now().getTime()) > 0,
  };
});
