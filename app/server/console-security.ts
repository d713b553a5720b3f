import { type Refusal, refuse } from "#app/platform/lib/outcome.ts";

/**
 * Null for a read, or for a write sent by one of our own pages. Remix checks the origin only on
 * full-page posts, which leaves out every fetcher and resource route.
 */
export function crossSiteRefusal({ method, headers }: Request, publicUrl: string): Refusal | null {
  if (method === "GET" || method === "HEAD") return null;

  // The second lets `localhost` stand for 127.0.0.1. No other site can make a browser send it.
  const ours = [publicUrl, `${new URL(publicUrl).protocol}//${headers.get("host")}`];
  if (ours.includes(headers.get("origin") ?? "")) return null;

  return refuse(
    "forbidden",
    `This request did not come from the console at ${publicUrl}. If that is not its address, set PUBLIC_URL.`,
  );
}

export function withSecurityHeaders(
  response: Response,
  policy: string,
  publicUrl: string,
): Response {
  const headers = new Headers(response.headers);

  headers.set("Content-Security-Policy", policy);
  headers.set("X-Frame-Options", "DENY");
  headers.set("X-Content-Type-Options", "nosniff");
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cache-Control", "no-store");
  // Not "no-referrer", under which browsers send `Origin: null` with our own forms.
  headers.set("Referrer-Policy", "same-origin");
  if (publicUrl.startsWith("https:")) headers.set("Strict-Transport-Security", "max-age=31536000");

  return new Response(response.body, { status: response.status, headers });
}
