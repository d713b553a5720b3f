import type { z } from "zod";

export const REFUSAL_STATUS = {
  invalid_request: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  rate_limited: 429,
  unavailable: 503,
} as const;

type RefusalCode = keyof typeof REFUSAL_STATUS;

export interface Refusal {
  ok: false;
  error: { code: RefusalCode; message: string; fields?: Record<string, string> };
  retryAfterSeconds?: number;
}

/** What an operation returns when it may be refused. Only bugs and outages throw. */
export type Outcome<T> = { ok: true; value: T } | Refusal;

export const succeed = <T>(value: T): { ok: true; value: T } => ({ ok: true, value });

export function refuse(code: RefusalCode, message: string, field?: string): Refusal {
  return { ok: false, error: { code, message, ...(field && { fields: { [field]: message } }) } };
}

const MAX_ISSUES_NAMED = 5;

/** Validates outside input; a refusal names each field at fault. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): Outcome<z.output<Schema>> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return succeed(parsed.data);

  // Parsed again for wording: passing an error map slows every successful parse.
  const { error = parsed.error } = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? "Required" : undefined),
  });
  const errors = error.issues
    .slice(0, MAX_ISSUES_NAMED)
    .map(({ path, message }) => [path.join("."), message] as const);

  return {
    ok: false,
    error: {
      code: "invalid_request",
      message: errors.map(([field, cause]) => (field ? `${field}: ${cause}` : cause)).join("; "),
      fields: Object.fromEntries(errors.filter(([field]) => field)),
    },
  };
}
