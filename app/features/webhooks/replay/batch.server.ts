import {
  type Forecast,
  previewReads,
  readWithoutSaving,
  storing,
} from "#app/core/accounts/preview.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { describeChange } from "../access-change.ts";
import { attemptEvents } from "../attempt.server.ts";
import { NO_CUSTOMER } from "../event-types.ts";
import { changesBetween } from "../history.server.ts";
import { readFor } from "../news.server.ts";
import { customersToRead, withCustomer } from "../owner.server.ts";
import { queueRetry } from "../process.server.ts";
import { type AttemptResult, versionsOf } from "../record-attempt.server.ts";
import type { Batch } from "../waiting.server.ts";
import type { ReplayPreview, ReplayResult } from "./replay.ts";

interface ReplayOptions {
  purpose: ReadPurpose;
  replayedBy: string;
  /** Commits together with the replay. */
  record(tx: InTransaction, result: ReplayResult): Promise<void>;
}

/** Replays one customer's events through the same steps as a delivery. */
export async function replayBatch(
  inspector: Inspector,
  batch: Batch,
  { record, ...options }: ReplayOptions,
): Promise<ReplayResult> {
  const attempt = await attemptEvents(inspector, batch, {
    ...options,
    alsoRecord: async (tx, result) => record(tx, await resultOf(tx, result)),
  });
  await queueRetry(inspector, batch[0], attempt);
  return resultOf(inspector, attempt);
}

async function resultOf(inspector: Inspector, attempt: AttemptResult): Promise<ReplayResult> {
  const { outcome } = attempt;
  if (outcome !== "processed") return { outcome, reason: attempt.reason, accounts: [] };

  const versions = attempt.writes.map(versionsOf);
  const accounts = await changesBetween(inspector, versions, inspector.now());
  return { outcome, reason: null, accounts };
}

/** What `replayBatch` would do now. Reads Stripe, and writes nothing. */
export async function rehearseBatch(
  inspector: Inspector,
  batch: Batch,
  purpose: ReadPurpose,
  forecast?: Forecast,
): Promise<ReplayPreview> {
  try {
    const first = await withCustomer(inspector, batch[0], purpose);
    const customerIds = await customersToRead(inspector, first, purpose);
    if (customerIds.length === 0) {
      return { outcome: "ignored", reason: first.whyUnread ?? NO_CUSTOMER, accounts: [] };
    }

    const catalog = await catalogInForce(inspector);
    const options = { ...(await readFor(inspector, batch, purpose)), inFull: true };
    const reads = await Promise.all(
      customerIds.map((id) => readWithoutSaving(inspector, id, options)),
    );
    const previews = await previewReads(inspector, reads);
    const accounts = previews.map((preview) => describeChange(catalog, preview));
    const notices = await forecast?.(
      accounts.map(({ account }) => account),
      storing(reads),
    );
    return { outcome: "processed", reason: null, accounts, notices };
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return { outcome: "failed", reason: error.message, accounts: [] };
  }
}
