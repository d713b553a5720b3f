// Drafting takes up to a minute, so a job does it, and every replica can show how far it is.
import { z } from "zod";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { describeError, withoutSecrets } from "#app/platform/runtime/errors.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import { draftCatalog } from "./draft/draft.server.ts";

const storedDraft = z.object({
  text: z.string(),
  remarks: z.array(z.string()),
  mapping: z
    .object({ reasons: z.array(z.string()), doubts: z.array(z.string()), isUsable: z.boolean() })
    .nullish(),
  roles: z.string().nullish(),
  write: z.object({ table: z.string(), columns: z.record(z.string(), z.string()) }).nullish(),
});

const attempt = z.object({
  /** What the job is doing. Null once it has ended. */
  step: z.string().nullable(),
  problem: z.string().nullable(),
});

export type StoredDraft = z.output<typeof storedDraft>;

export interface Drafting extends z.output<typeof attempt> {
  /** The last one that was finished. */
  draft: StoredDraft | null;
}

const lastDraft = sharedValue("setup.draft", storedDraft);
const lastAttempt = sharedValue("setup.drafting", attempt);

export async function readDrafting(inspector: Inspector): Promise<Drafting> {
  // In this order, so that an attempt that has ended is never shown without its draft.
  const { step = null, problem = null } = (await lastAttempt.read(inspector)) ?? {};
  return { step, problem, draft: (await lastDraft.read(inspector)) ?? null };
}

export const startDrafting = (inspector: Inspector): Promise<void> =>
  transact(inspector, async (tx) => {
    await lastAttempt.write(tx, { step: "Waiting for a worker", problem: null });
    await draftJob.enqueue(tx, {}, { key: "only", queue: "setup_draft" });
  });

export const draftJob = defineJob({
  name: "draft_catalog",
  payload: z.object({}),

  async run(inspector) {
    // Chained, so that no step is stored after a later one, or after the end.
    let stored = Promise.resolve();
    const onStep = (step: string): void => {
      stored = stored
        .then(() => lastAttempt.write(inspector, { step, problem: null }))
        .catch(() => {});
    };

    const problem = await draftAndStore(inspector, onStep).catch((err: unknown) => {
      inspector.log.error({ err }, "Could not draft the catalogue");
      return withoutSecrets(describeError(err));
    });
    await stored;
    await lastAttempt.write(inspector, { step: null, problem });
  },
});

/** Returns why there is no draft, if there is none. */
async function draftAndStore(
  inspector: Inspector,
  onStep: (step: string) => void,
): Promise<string | null> {
  const drafted = await draftCatalog(inspector, stripeReader(inspector, "staff"), onStep);
  if (!drafted.ok) return drafted.error.message;

  await lastDraft.write(inspector, storedDraft.parse(drafted.value));
  return null;
}
