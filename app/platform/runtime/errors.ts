const SECRET_TOKEN = /\b(sk_live_|sk_test_|rk_live_|rk_test_|whsec_|eik_)[\w*+/=-]+/g;
const URL_PASSWORD = /(\/\/[^\s:/@"]+:)[^\s"]+@/g;

export const withoutSecrets = (text: string): string =>
  text.replace(SECRET_TOKEN, "$1…").replace(URL_PASSWORD, "$1…@");

/** What went wrong, in words that are safe to log, store and show. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return withoutSecrets(String(error));

  // drizzle's own message lists the query's parameters, and a failed connection's is empty.
  if ("params" in error && error.cause) return describeError(error.cause);
  if (error instanceof AggregateError && !error.message) return describeError(error.errors[0]);
  return withoutSecrets(error.message);
}
