import { randomUUID } from "node:crypto";
import { and, eq, lte, min } from "drizzle-orm";
import { Counter } from "prom-client";
import { z } from "zod";
import { SECOND } from "#app/platform/lib/instants.ts";
import { storable } from "#app/platform/lib/text.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { type AnyJob, defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import type { Settings } from "#app/platform/runtime/settings.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import { outbox } from "#db/schema/outgoing.ts";
import { post, type Receiver } from "./post.server.ts";
import { nextTry } from "./retry-schedule.ts";

const SENT_AT_ONCE = 10;

/** Keeps a long backlog from hammering a receiver that is down. */
const REST_AFTER_REFUSALS = 2 * SECOND;

const lastTrySchema = z.object({ at: z.iso.datetime(), fault: z.string().nullable() });

type LastTry = z.output<typeof lastTrySchema>;

interface ChannelDefinition<Payload> {
  name: string;
  /** The setting that holds its address. There is no other way to give one. */
  setting: keyof Settings & `${string}_WEBHOOK_URL`;
  secret?: keyof Settings & `${"ALERT" | "ENTITLEMENT"}_WEBHOOK_SECRET`;
  /** Runs at each try, so that personal data need not wait in the outbox. */
  body(inspector: Inspector, payload: Payload): Promise<object> | object;
}

export interface Channel<Payload> {
  setting: ChannelDefinition<Payload>["setting"];
  job: AnyJob;
  isOn(inspector: Inspector): boolean;
  /** The messages exist only if the transaction commits. */
  queue(tx: InTransaction, payloads: Payload[]): Promise<void>;
  /** One try, past the outbox. Returns why it failed, or null. */
  sendNow(inspector: Inspector, payload: Payload): Promise<string | null>;
  lastTry(inspector: Inspector): Promise<LastTry | undefined>;
}

type Message = typeof outbox.$inferSelect;

/** A receiver that gets each message at least once, under an id that stays the same. */
export function defineChannel<Payload>(definition: ChannelDefinition<Payload>): Channel<Payload> {
  const { name, setting, secret } = definition;
  const lastTry = sharedValue(`outgoing.${name}`, lastTrySchema);
  // One job at a time across replicas, so a receiver that hangs holds one worker and no more.
  const queue = `send_${name}`;

  function receiverOf({ settings }: Inspector): Receiver | null {
    const url = settings[setting];
    return url ? { url, secret: secret && settings[secret] } : null;
  }

  async function send(inspector: Inspector, id: string, payload: Payload): Promise<string | null> {
    const receiver = receiverOf(inspector);
    const fault = receiver
      ? await post(receiver, { id, body: await definition.body(inspector, payload) })
      : `${setting} is not set.`;

    tries(inspector).inc({ channel: name, outcome: fault ? "refused" : "accepted" });
    return fault && storable(fault);
  }

  const noteTry = (inspector: Inspector, fault: string | null): Promise<void> =>
    lastTry.write(inspector, { at: inspector.now().toISOString(), fault });

  const job: Job<object> = defineJob({
    name: queue,
    payload: z.object({}),

    async run(inspector) {
      const errors = await Promise.all(
        (await dueMessages(inspector, name)).map(async (message) => {
          const fault = await send(inspector, message.id, message.payload as Payload);
          await settle(inspector, message, fault);
          return fault;
        }),
      );
      if (errors.length > 0) await noteTry(inspector, errors.find(Boolean) ?? null);

      const wait = await timeUntilDue(inspector, name);
      if (wait === null) return;

      const rest = errors.length > 0 && errors.every(Boolean) ? REST_AFTER_REFUSALS : 0;
      await job.enqueue(inspector, {}, { queue, key: "next", delayMs: Math.max(wait, rest) });
    },
  });

  return {
    setting,
    job,
    isOn: (inspector) => receiverOf(inspector) !== null,
    lastTry: lastTry.read,

    async queue(tx, payloads) {
      if (payloads.length === 0) return;

      const times = { createdAt: tx.now(), dueAt: tx.now() };
      await tx.db
        .insert(outbox)
        .values(payloads.map((payload) => ({ id: messageId(), channel: name, payload, ...times })));
      // With no key: writers that shared one would wait for one another's commits.
      await job.enqueue(tx, {}, { queue });
    },

    async sendNow(inspector, payload) {
      const fault = await send(inspector, messageId(), payload);
      await noteTry(inspector, fault);
      return fault;
    },
  };
}

const messageId = (): string => `msg_${randomUUID().replaceAll("-", "")}`;

const dueMessages = ({ db, now }: Inspector, channel: string): Promise<Message[]> =>
  db
    .select()
    .from(outbox)
    .where(and(eq(outbox.channel, channel), lte(outbox.dueAt, now())))
    .orderBy(outbox.dueAt)
    .limit(SENT_AT_ONCE);

async function timeUntilDue({ db, now }: Inspector, channel: string): Promise<number | null> {
  const [next] = await db
    .select({ at: min(outbox.dueAt) })
    .from(outbox)
    .where(eq(outbox.channel, channel));
  return next?.at ? next.at.getTime() - now().getTime() : null;
}

async function settle(inspector: Inspector, message: Message, fault: string | null): Promise<void> {
  const { db, log } = inspector;
  const { id, channel, attempts } = message;
  const dueAt = fault ? nextTry(message, inspector.now(), Math.random()) : null;

  if (dueAt) {
    await db
      .update(outbox)
      .set({ dueAt, attempts: attempts + 1 })
      .where(eq(outbox.id, id));
    return;
  }
  if (fault) log.warn({ channel, id, fault }, "Gave up on an outgoing message");
  await db.delete(outbox).where(eq(outbox.id, id));
}

const tries = resource(
  "outgoing.tries",
  ({ metrics }) =>
    new Counter({
      name: "inspector_outgoing_tries_total",
      help: "Tries to send an alert or an entitlement change",
      labelNames: ["channel", "outcome"],
      registers: [metrics],
    }),
);
