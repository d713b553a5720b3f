// Printed by `entitlement-inspector client`. Print it again when inspector.yaml gains a feature.
// It holds an API key, so use it on the server only.

export type Feature = "dashboards" | "export" | "sso" | "projects" | "seats";
export type Limit = "projects" | "seats";

/** Your own id for the account, taken from the session, or its Stripe customer's. */
export type AccountId = string | number;

export interface InspectorOptions {
  url: string;
  /** From `entitlement-inspector key create --name product --role app`. */
  apiKey: string;
  /** How long a check may take. Default: 2000. */
  timeoutMs?: number;
  /** Features to allow while the inspector cannot answer. All others are denied. */
  failOpen?: readonly Feature[];
  /** Reuses an allow for this long, at most 60 seconds. A denial is never reused. */
  cache?: { seconds: number; maxEntries?: number };
  /** Hears of each check or report that failed. Default: `console.error`. */
  onError?: (error: InspectorError) => void;
  fetch?: typeof fetch;
}

export interface CheckOptions {
  /** How much of a limit is in use. Allowed when `usage + amount` is within the limit. */
  usage?: number;
  /** Default: 1. */
  amount?: number;
  /** Where in your product this check is made, for the decision log. */
  gate?: string;
  user?: string | number;
  /** Bypasses the cache. */
  fresh?: boolean;
}

export interface Decision {
  allowed: boolean;
  /** The inspector's reason; `unavailable` in an outage; `bad_request` for a wrong key or input. */
  reason: string;
  /** In words for the customer. */
  message: string;
  source: "plan" | "addon" | "external" | "trial" | "grace" | "override" | "default" | null;
  plan: string | null;
  /** Null if unlimited, or if the feature is not a limit. */
  limit: number | null;
  until: string | null;
  version: number;
  /** Null if the inspector did not answer. */
  decisionId: string | null;
}

export interface Account extends Pick<Decision, "plan" | "source" | "until" | "version"> {
  id: string;
  status: string | null;
  features: Record<Feature, Pick<Decision, "allowed" | "reason" | "source" | "limit" | "until">>;
}

export interface Customer {
  stripeCustomerId?: string | null;
}

/** What one of your own checks answered. */
export interface OwnDecision {
  account: AccountId;
  feature: Feature;
  allowed: boolean;
  gate: string;
  at?: Date;
}

export interface InspectorClient {
  /** Never throws. */
  check(account: AccountId, feature: Feature, options?: CheckOptions): Promise<Decision>;
  /** Throws `AccessDenied` unless the check allows. */
  require(account: AccountId, feature: Feature, options?: CheckOptions): Promise<Decision>;
  /** A number for a query's LIMIT: 0 if denied, null if unlimited. */
  limit(account: AccountId, feature: Limit, options?: CheckOptions): Promise<number | null>;
  register(
    account: AccountId,
    fields?: Customer & { name?: string; email?: string },
  ): Promise<Account>;
  /** Shows the account as `payment_pending` for an hour. It grants nothing. */
  checkoutStarted(account: AccountId): Promise<Account>;
  /** Reads Stripe now. On Checkout's success page, pass the session's customer. */
  sync(account: AccountId, customer?: Customer): Promise<Account>;
  /** Shadow mode. Never throws, so it need not be awaited. */
  report(...decisions: OwnDecision[]): Promise<void>;
}

export class InspectorError extends Error {
  override readonly name = "InspectorError";
  /** False when the request is at fault, as with a wrong key. That never fails open. */
  readonly isOutage: boolean;

  constructor(message: string, isOutage: boolean) {
    super(message);
    this.isOutage = isOutage;
  }
}

/**
 * A 402, or a 503 if the inspector gave no answer, so that a payer is not asked to pay again.
 * Express reads `status`, Hono calls `getResponse`, and Remix takes it for a thrown Response.
 */
export class AccessDenied extends Error {
  override readonly name = "AccessDenied";
  readonly decision: Decision;
  readonly status: 402 | 503;
  readonly statusText: string;
  readonly headers = new Headers({ "Content-Type": "application/json" });
  readonly expose = true;

  constructor(decision: Decision) {
    super(decision.message);
    this.decision = decision;
    this.status = decision.decisionId === null ? 503 : 402;
    this.statusText = this.status === 402 ? "Payment Required" : "Service Unavailable";
  }

  getResponse(): Response {
    const { reason: code, message, decisionId } = this.decision;
    const { status, statusText, headers } = this;
    const body = JSON.stringify({ error: { code, message, decisionId } });
    return new Response(body, { status, statusText, headers });
  }

  get body(): Response["body"] {
    return this.getResponse().body;
  }

  json(): Promise<unknown> {
    return this.getResponse().json();
  }
}

const LONGEST_CACHE_SECONDS = 60;
const WRITE_TIMEOUT_MS = 30_000;

export function createInspector(options: InspectorOptions): InspectorClient {
  const { timeoutMs = 2000, failOpen = [], onError = console.error } = options;
  const send = sender(options);
  const cacheMs = Math.min(options.cache?.seconds ?? 0, LONGEST_CACHE_SECONDS) * 1000;
  const maxEntries = options.cache?.maxEntries ?? 10_000;
  let cache = new Map<string, { decision: Decision; expiresAt: number }>();

  async function ask(account: AccountId, feature: Feature, asked: CheckOptions): Promise<Decision> {
    const { usage, amount, gate, user, fresh } = asked;
    // JSON would turn NaN into null, which asks nothing about the limit.
    const isCounted = [usage, amount].every((n) => n === undefined || Number.isFinite(n));
    if (!isCounted) throw new InspectorError("`usage` and `amount` must be numbers.", false);

    const question = { account: idOf(account), feature, usage, amount, gate };
    const key = JSON.stringify(question);
    // Held from the start, so that an answer overtaken by `sync` lands in the discarded cache.
    const entries = cache;
    const askedAt = Date.now();
    const kept = entries.get(key);
    if (kept && !fresh && askedAt < kept.expiresAt) return { ...kept.decision };

    const decision = await send("POST", "/check", { ...question, user }, timeoutMs);
    if (!isDecision(decision)) throw new InspectorError("The answer is not a decision.", true);

    entries.delete(key);
    if (decision.allowed && cacheMs > 0) {
      const until = decision.until === null ? Infinity : Date.parse(decision.until);
      entries.set(key, { decision, expiresAt: Math.min(askedAt + cacheMs, until) });
      const [oldest = key] = entries.keys();
      if (entries.size > maxEntries) entries.delete(oldest);
    }
    return { ...decision };
  }

  function noteFailure(error: unknown): InspectorError {
    const failure =
      error instanceof InspectorError ? error : new InspectorError(String(error), false);
    onError(failure);
    return failure;
  }

  const check: InspectorClient["check"] = (account, feature, asked = {}) =>
    ask(account, feature, asked).catch((error: unknown) => {
      const { isOutage } = noteFailure(error);
      return unanswered(isOutage, isOutage && failOpen.includes(feature));
    });

  async function write(method: string, id: AccountId, path: string, body = {}): Promise<Account> {
    const url = `/accounts/${encodeURIComponent(idOf(id))}${path}`;
    const account = await send(method, url, body, WRITE_TIMEOUT_MS);
    cache = new Map();
    return account as Account;
  }

  return {
    check,
    register: (account, fields) => write("PUT", account, "", fields),
    checkoutStarted: (account) => write("PUT", account, "", { checkoutStarted: true }),
    sync: (account, customer) => write("POST", account, "/sync", customer),

    async require(account, feature, asked) {
      const decision = await check(account, feature, asked);
      if (!decision.allowed) throw new AccessDenied(decision);
      return decision;
    },

    async limit(account, feature, asked) {
      const decision = await check(account, feature, asked);
      return decision.allowed ? decision.limit : 0;
    },

    async report(...decisions) {
      await send("POST", "/decisions", { decisions }, WRITE_TIMEOUT_MS).catch(noteFailure);
    },
  };
}

type Send = (method: string, path: string, body: object, timeoutMs: number) => Promise<unknown>;

function sender({ url, apiKey, fetch: request = fetch }: InspectorOptions): Send {
  // Checked here, as a mistake found by `fetch` would look like an outage.
  if (!/^https?:\/\//i.test(url)) throw new TypeError("`url` must start with http:// or https://.");
  if (!/^\s*[!-~]+\s*$/.test(apiKey ?? "")) throw new TypeError("`apiKey` must be an API key.");
  const base = `${new URL(url).href.replace(/\/+$/, "")}/api/v1`;
  const headers = { Authorization: `Bearer ${apiKey.trim()}`, "Content-Type": "application/json" };

  return async (method, path, body, timeoutMs) => {
    const init = { method, headers, body: JSON.stringify(body), redirect: "manual" } as const;
    const signal = AbortSignal.timeout(timeoutMs);

    try {
      const response = await request(base + path, { ...init, signal });
      if (response.ok) return await response.json();

      const { status } = response;
      const said = await response.text().catch(() => "");
      const isOutage = status >= 500 || status === 408 || status === 429;
      throw new InspectorError(`${method} ${path}: ${status} ${said.slice(0, 300)}`, isOutage);
    } catch (error) {
      if (error instanceof InspectorError) throw error;
      throw new InspectorError(`${method} ${path}: no answer from ${base}. ${error}`, true);
    }
  };
}

function idOf(account: AccountId): string {
  if (Number.isSafeInteger(account)) return String(account);
  if (typeof account === "string" && account.trim() !== "") return account;
  throw new InspectorError("The account id is missing, or is not text or a whole number.", false);
}

function isDecision(value: unknown): value is Decision {
  const { allowed, message, limit, until, decisionId }: Partial<Decision> = value ?? {};
  return (
    typeof allowed === "boolean" &&
    typeof message === "string" &&
    typeof decisionId === "string" &&
    (limit === null || typeof limit === "number") &&
    (until === null || typeof until === "string")
  );
}

const unanswered = (isOutage: boolean, allowed: boolean): Decision => ({
  allowed,
  reason: isOutage ? "unavailable" : "bad_request",
  message: "We could not check your access just now. Please try again.",
  source: null,
  plan: null,
  limit: allowed ? null : 0,
  until: null,
  version: 0,
  decisionId: null,
});
