import type { Product } from "#scripts/bench/product.ts";

const STAFF = { email: "admin@example.com", password: "a password for the benchmark" };

/** Milliseconds from asking for a page to its last byte, redirects included. */
export type Timer = (path: string) => Promise<number>;

/** Adds an admin, who signs in by setting a password on the real form. */
export async function signIn(product: Product): Promise<Timer> {
  const link = new URL(await product.command("operator", "add", STAFF.email, "--role", "admin"));
  const signedIn = await fetch(product.url + link.pathname, {
    method: "POST",
    redirect: "manual",
    headers: { origin: product.url },
    body: new URLSearchParams({
      intent: "set",
      token: link.searchParams.get("token") ?? "",
      password: STAFF.password,
    }),
  });
  const cookie = signedIn.headers
    .getSetCookie()
    .map((header) => header.split(";")[0])
    .join("; ");

  return async (path) => {
    const startedAt = performance.now();
    const response = await fetch(product.url + path, { headers: { cookie } });
    await response.arrayBuffer();
    const elapsed = performance.now() - startedAt;

    if (!response.ok || response.url.includes("/sign-in")) {
      throw new Error(`${path} answered ${response.status} from ${response.url}.`);
    }
    return elapsed;
  };
}
