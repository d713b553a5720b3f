import type { Random } from "../random.ts";
import type { StripeEvent, WebhookEndpoint } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { postSigned } from "./post.ts";
import { inShape, SHAPE_VERSIONS, type Shape } from "./shapes.ts";

interface EndpointOptions {
  url: string;
  /** The simulator's `webhookSecret`, by default. */
  secret?: string;
  shape?: Shape;
  /** The event types it gets: all, by default. */
  events?: string[];
}

interface FlushOptions {
  /** The chance, from 0 to 1, that an event is never delivered. */
  drop?: number;
  /** The chance, from 0 to 1, that an event is delivered twice. */
  repeat?: number;
  reorder?: boolean;
  concurrency?: number;
}

interface Delivery {
  event: StripeEvent;
  ok: boolean;
  /** The first failing endpoint's HTTP status (0 for no answer), else the first endpoint's. */
  status: number;
}

/** Events wait in a queue until they are delivered, taken, dropped or forgotten. */
export class Webhooks {
  readonly #state: State;
  readonly #secret: string;
  readonly #random: Random;
  readonly #endpoints = new Map<WebhookEndpoint, { secret: string; shape: Shape }>();
  readonly #queue = new Set<StripeEvent>();

  constructor(state: State, secret: string, random: Random) {
    this.#state = state;
    this.#secret = secret;
    this.#random = random;

    state.onEvent = (event) => this.#queue.add(event);
  }

  addEndpoint(options: EndpointOptions): WebhookEndpoint {
    const { url, secret = this.#secret, shape = "current", events = ["*"] } = options;

    const endpoint = this.#state.webhookEndpoints.add({
      id: this.#state.newId("we"),
      object: "webhook_endpoint",
      api_version: SHAPE_VERSIONS[shape],
      created: this.#state.now(),
      enabled_events: events,
      status: "enabled",
      url,
    });
    this.#endpoints.set(endpoint, { secret, shape });

    return endpoint;
  }

  removeEndpoint(id: string): void {
    this.#endpoints.delete(this.#state.webhookEndpoints.get(id));
    this.#state.webhookEndpoints.remove(id);
  }

  /** The queue, oldest first, left as it is. */
  pending(): StripeEvent[] {
    return [...this.#queue];
  }

  /** Empties the queue, so that the caller can deliver its events in any order. */
  take(): StripeEvent[] {
    return this.drop();
  }

  /** These events (the whole queue, by default) are never delivered, but Stripe lists them. */
  drop(events: StripeEvent[] = this.pending()): StripeEvent[] {
    for (const event of events) this.#queue.delete(event);

    return events;
  }

  /** These events (the whole queue, by default) are neither delivered nor listed. */
  forget(events: StripeEvent[] = this.pending()): StripeEvent[] {
    for (const event of events) this.#state.events.remove(event.id);

    return this.drop(events);
  }

  /** Sends an event to every endpoint that wants it, whether or not it was sent before. */
  async deliver(event: StripeEvent): Promise<Delivery> {
    if (this.#endpoints.size === 0) throw new Error("Add a webhook endpoint before delivering.");

    this.#queue.delete(event);

    const statuses = await Promise.all(
      [...this.#endpoints]
        .filter(([{ enabled_events: types }]) => types.includes("*") || types.includes(event.type))
        .map(([{ url }, { secret, shape }]) =>
          postSigned(url, secret, inShape(this.#state, event, shape)),
        ),
    );

    const failures = statuses.filter((status) => status < 200 || status > 299);
    event.pending_webhooks = failures.length;

    return { event, ok: failures.length === 0, status: failures[0] ?? statuses[0] ?? 200 };
  }

  /** Delivers the queue. Events that an endpoint refuses go back into it. */
  async flush(options: FlushOptions = {}): Promise<Delivery[]> {
    const { drop = 0, repeat = 0, reorder = false, concurrency = 1 } = options;

    const kept = this.take().filter(() => !this.#random.chance(drop));
    const planned = [...kept, ...kept.filter(() => this.#random.chance(repeat))];
    const waiting = (reorder ? this.#random.shuffle(planned) : planned).values();
    const deliveries: Delivery[] = [];

    await Promise.all(
      Array.from({ length: concurrency }, async () => {
        for (const event of waiting) deliveries.push(await this.deliver(event));
      }),
    );

    for (const { event, ok } of deliveries) if (!ok) this.#queue.add(event);

    return deliveries;
  }
}
