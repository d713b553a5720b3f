import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { errorResponse } from "./errors.ts";
import { type Permission, permissionError, permissionsFor } from "./permissions.ts";
import { type Match, matches, type Read } from "./reads.ts";

const FAILURES = {
  rate_limit: () =>
    errorResponse(
      429,
      { code: "rate_limit", message: "Too many requests." },
      { "Stripe-Rate-Limited-Reason": "global-rate" },
    ),
  lock_timeout: () =>
    errorResponse(
      429,
      { code: "lock_timeout", message: "Another request is using this object." },
      { "Stripe-Should-Retry": "true" },
    ),
  server_error: () => errorResponse(500, { type: "api_error", message: "Something went wrong." }),
  unauthorized: () => errorResponse(401, { message: "Invalid API Key provided." }),
  forbidden: () => errorResponse(403, { message: "This key lacks the required permissions." }),
  not_found: () => errorResponse(404, { message: "Unrecognized request URL." }),
  // The SDK takes any JSON without an `error` key for a success.
  false_success: () => Response.json({ message: "Service unavailable" }, { status: 503 }),
} satisfies Record<string, () => Response>;

/** `trickle` sends spaces, and so never times out, until the faults are cleared. */
type Fault = keyof typeof FAILURES | "connection_reset" | "trickle";

interface Hold {
  /** Resolves once a request has come and its answer is fixed. */
  arrived: Promise<Read>;
  release(): void;
}

interface Rule {
  fault: Fault;
  match: Match | undefined;
  remaining: number;
}

interface Trap {
  match: Match | undefined;
  sprung: boolean;
  arrival: Signal<Read>;
  release: Signal<void>;
}

const TRICKLE_INTERVAL_MS = 50;

/** The ways in which Stripe, or the network before it, lets a caller down. */
export class Faults {
  #rules: Rule[] = [];
  #traps: Trap[] = [];
  #denied: Permission[] = [];
  #latencyMs = 0;

  /** Fails matching requests (all, by default) so many times, or until cleared. */
  fail(fault: Fault, options: { match?: Match; times?: number } = {}): void {
    const { match, times = Number.POSITIVE_INFINITY } = options;

    this.#rules.push({ fault, match, remaining: times });
  }

  /**
   * Takes permissions from the key until cleared: `deny("payment_intent_read")`. The resource's
   * routes, and any request that expands it, answer 403 and name the permission.
   */
  deny(...permissions: Permission[]): void {
    this.#denied.push(...permissions);
  }

  /** Answers the next matching request with the state of that moment, but only on release. */
  hold(match?: Match): Hold {
    const trap: Trap = { match, sprung: false, arrival: signal(), release: signal() };
    this.#traps.push(trap);

    return { arrived: trap.arrival.promise, release: () => trap.release.resolve() };
  }

  latency(milliseconds: number): void {
    this.#latencyMs = milliseconds;
  }

  /** Ends every fault, and lets held and trickling answers go. */
  clear(): void {
    for (const trap of this.#traps) trap.release.resolve();

    this.#rules = [];
    this.#traps = [];
    this.#denied = [];
    this.#latencyMs = 0;
  }

  /** What a request gets in place of its true answer, and when. For the simulator's server. */
  async distort(read: Read, answer: Response, socket: Socket): Promise<Response> {
    const rule = this.#rules.find((each) => each.remaining > 0 && matches(read, each.match));
    if (rule) rule.remaining -= 1;

    const trap = this.#traps.find((each) => !each.sprung && matches(read, each.match));
    if (trap) {
      trap.sprung = true;
      trap.arrival.resolve(read);
      await trap.release.promise;
    }

    if (this.#latencyMs > 0) await sleep(this.#latencyMs);

    if (!rule) {
      const lacking = this.#denied.find((denied) => permissionsFor(read).includes(denied));

      return lacking ? permissionError(lacking) : answer;
    }

    if (rule.fault === "trickle") return trickle(answer, () => this.#rules.includes(rule));
    if (rule.fault !== "connection_reset") return FAILURES[rule.fault]();

    socket.destroy();
    return answer;
  }
}

function trickle(answer: Response, goesOn: () => boolean): Response {
  const body = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      await sleep(TRICKLE_INTERVAL_MS);
      if (goesOn()) return controller.enqueue(Buffer.from(" "));

      controller.enqueue(Buffer.from(await answer.text()));
      controller.close();
    },
  });

  return new Response(body, { status: answer.status, headers: answer.headers });
}

interface Signal<T> {
  promise: Promise<T>;
  resolve(value: T): void;
}

function signal<T>(): Signal<T> {
  let resolve: (value: T) => void = () => {};
  const promise = new Promise<T>((settle) => {
    resolve = settle;
  });

  return { promise, resolve };
}
