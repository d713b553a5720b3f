import type { Result } from "hono/router";
import { TrieRouter } from "hono/router/trie-router";

/**
 * Hono's fastest router refuses a fixed path beside a parameter, such as `/overrides/bulk` beside
 * `/overrides/:id`. This is its next best, which searches only once for each fixed route.
 */
export class RememberingRouter<Handler> extends TrieRouter<Handler> {
  readonly #fixed = new Map<string, { method: string; result?: Result<Handler> }>();

  override add(method: string, path: string, handler: Handler): void {
    super.add(method, path, handler);
    if (!/[:*]/.test(path)) this.#fixed.set(path, { method });
  }

  override match(method: string, path: string): Result<Handler> {
    const route = this.#fixed.get(path);
    if (route?.method !== method) return super.match(method, path);

    route.result ??= super.match(method, path);
    return route.result;
  }
}
