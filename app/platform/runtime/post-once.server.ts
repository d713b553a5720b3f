import { describeError } from "./errors.ts";

interface Post {
  headers: Record<string, string>;
  body: string;
  answerWithin: number;
}

/** Follows no redirect, so a signed body reaches only the address that was configured. */
export const postOnce = (url: string, { headers, body, answerWithin }: Post): Promise<Response> =>
  fetch(url, {
    method: "POST",
    headers: { "user-agent": "entitlement-inspector", ...headers },
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(answerWithin),
  });

/** `fetch` itself says only "fetch failed"; the reason is its cause. */
export const whyNoAnswer = (error: unknown): string =>
  describeError(error instanceof Error && error.cause ? error.cause : error);
