export interface Read {
  method: string;
  path: string;
  /** Keyed as sent, such as `customer` or `expand[0]`. */
  query: Record<string, string>;
}

/** Text found in the request's path and query, a pattern for them, or a test of your own. */
export type Match = string | RegExp | ((read: Read) => boolean);

export function matches(read: Read, match: Match = ""): boolean {
  if (typeof match === "function") return match(read);

  const pairs = Object.entries(read.query).map(([name, value]) => `${name}=${value}`);
  const address = pairs.length > 0 ? `${read.path}?${pairs.join("&")}` : read.path;

  return typeof match === "string" ? address.includes(match) : address.search(match) !== -1;
}

// A demo can run for days, so the log keeps only its most recent requests.
const LOG_LIMIT = 200_000;

/** The requests that reached the simulator, refused and failed ones included. */
export class Reads {
  #log: Read[] = [];
  #trimmed = 0;
  #gets = 0;

  record(read: Read): void {
    if (read.method === "GET") this.#gets += 1;
    this.#log.push(read);
    if (this.#log.length > LOG_LIMIT) this.#trimmed += this.#log.splice(0, LOG_LIMIT / 2).length;
  }

  count(match?: Match): number {
    return match === undefined ? this.#trimmed + this.#log.length : this.log(match).length;
  }

  /** The GET requests alone, which are what Stripe's read allocation counts. */
  gets(): number {
    return this.#gets;
  }

  log(match?: Match): Read[] {
    return this.#log.filter((read) => matches(read, match));
  }

  reset(): void {
    this.#log = [];
    this.#trimmed = 0;
    this.#gets = 0;
  }
}
