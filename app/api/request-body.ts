import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Exchange } from "./http.ts";

export const MEGABYTE = 1024 * 1024;

const MAX_JSON_BODY_BYTES = MEGABYTE;
const DEEPEST_NESTING = 32;

/** Reads from Node's own stream, which is several times cheaper than through a web `Request`. */
export function readBody({ incoming }: Exchange, limit: number): Promise<Outcome<Buffer>> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;

    incoming.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      // Some excess is read and dropped, as a client cut off in mid-send never sees the answer.
      else if (size > limit * 8) resolve(tooLarge(limit));
    });
    incoming.on("end", () =>
      resolve(size > limit ? tooLarge(limit) : succeed(Buffer.concat(chunks))),
    );
    incoming.on("error", () => resolve(refuse("invalid_request", "The body was cut short.")));
  });
}

const tooLarge = (limit: number): Outcome<never> =>
  refuse("too_large", `The body is over the limit of ${limit / MEGABYTE} MB.`);

/** An absent body reads as `{}`, so that a route whose fields are all optional needs none. */
export const readJsonBody = (exchange: Exchange): Promise<Outcome<unknown>> =>
  readBody(exchange, MAX_JSON_BODY_BYTES).then(parseJson);

function parseJson(body: Outcome<Buffer>): Outcome<unknown> {
  if (!body.ok) return body;

  const text = body.value.toString().trim();
  if (!text) return succeed({});

  try {
    const value: unknown = JSON.parse(text);
    return nestsDeeperThan(DEEPEST_NESTING, value)
      ? refuse("invalid_request", `The body nests deeper than ${DEEPEST_NESTING} levels.`)
      : succeed(value);
  } catch {
    return refuse("invalid_request", "The body is not valid JSON.");
  }
}

function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (value === null || typeof value !== "object") return false;
  return levels === 0 || Object.values(value).some((item) => nestsDeeperThan(levels - 1, item));
}
