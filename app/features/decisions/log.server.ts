import { inArray } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { databaseErrorCode } from "#db/client.ts";
import { decisions } from "#db/schema/decisions.ts";
import { createBuffer } from "./buffer.ts";
import type { Entry } from "./decision.ts";
import { decisionIds } from "./decision-id.ts";
import { createDropCounter } from "./drops.server.ts";
import { storeEntries } from "./store.server.ts";

const FLUSH_DELAY_MS = 100;
const RETRY_DELAY_MS = 1000;
const MAX_BATCH_SIZE = 2000;

interface DecisionLog {
  newId(at: Date): string;
  add(entry: Entry): void;
  /** Writes what has been added so far. Never throws: what fails is kept and tried again. */
  flush(): Promise<void>;
}

export const decisionLog = resource("decisions.log", (inspector, onClose): DecisionLog => {
  const buffer = createBuffer(inspector.settings.DECISION_BUFFER_SIZE);
  const drops = createDropCounter(inspector);
  /** The batch being written. It is still here at the next flush only if the write failed. */
  let inHand: Entry[] = [];
  let lastFlush = Promise.resolve();
  let nextFlush: Promise<void> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isClosing = false;

  async function writeWaiting(): Promise<void> {
    if (inHand.length > 0) {
      await storeSound(inspector, await notYetStored(inspector, inHand), drops.count);
      inHand = [];
    }

    for (let left = buffer.size(); left > 0; left -= MAX_BATCH_SIZE) {
      inHand = buffer.take(MAX_BATCH_SIZE);
      await storeSound(inspector, inHand, drops.count);
      inHand = [];
    }
    await drops.save();
  }

  // One flush runs at a time, and all who ask meanwhile share the one that follows it.
  function flush(): Promise<void> {
    nextFlush ??= lastFlush.then(async () => {
      nextFlush = undefined;
      await writeWaiting().catch((error: unknown) => {
        inspector.log.warn({ err: error }, "Could not write the decision log; trying again");
        clearTimeout(timer);
        flushIn(RETRY_DELAY_MS);
      });
    });
    lastFlush = nextFlush;
    return nextFlush;
  }

  function flushIn(milliseconds: number): void {
    if (isClosing) return;
    timer = setTimeout(() => {
      timer = undefined;
      void flush();
    }, milliseconds);
  }

  onClose(async () => {
    isClosing = true;
    clearTimeout(timer);
    await flush();

    const lost = inHand.length + buffer.size();
    if (lost > 0) inspector.log.error({ lost }, "Stopped with decisions that could not be logged");
  });

  return {
    newId: decisionIds(),
    flush,

    add(entry) {
      const dropped = buffer.add(entry);
      if (dropped) drops.count(dropped);
      if (!timer) flushIn(FLUSH_DELAY_MS);
    },
  };
});

/** A write that seemed to fail may have committed before the connection was lost. */
async function notYetStored({ db }: Inspector, entries: Entry[]): Promise<Entry[]> {
  const ids = entries.map(({ id }) => id);
  const rows = await db
    .select({ id: decisions.id })
    .from(decisions)
    .where(inArray(decisions.id, ids));

  const stored = new Set(rows.map(({ id }) => id));
  return entries.filter(({ id }) => !stored.has(id));
}

/** Bad data, a broken constraint, or a value too large to index: trying again cannot help. */
const isRowAtFault = (error: unknown): boolean =>
  /^(22|23|54)/.test(databaseErrorCode(error) ?? "");

/** Halves a batch that Postgres refuses, until only the entries at fault are left out. */
async function storeSound(
  inspector: Inspector,
  entries: Entry[],
  drop: (entry: Entry) => void,
): Promise<void> {
  try {
    await storeEntries(inspector, entries);
  } catch (error) {
    if (!isRowAtFault(error)) throw error;
    if (entries.length === 1) return entries.forEach(drop);

    const half = Math.ceil(entries.length / 2);
    await storeSound(inspector, entries.slice(0, half), drop);
    await storeSound(inspector, entries.slice(half), drop);
  }
}
