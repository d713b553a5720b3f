const BASE = "http://console.invalid";

/** Where to go after sign-in: a path on this site, or home if it could lead anywhere else. */
export function safeReturnPath(candidate: string | null | undefined): string {
  if (!candidate?.startsWith("/") || !URL.canParse(candidate, BASE)) return "/";

  // Parsed as a browser would, which drops tabs, turns backslashes round and resolves dots.
  const { origin, pathname, search } = new URL(candidate, BASE);
  return origin === BASE && !pathname.startsWith("//") ? pathname + search : "/";
}

export function withReturnPath(path: string, returnTo: string | undefined): string {
  const next = safeReturnPath(returnTo);
  return next === "/" ? path : `${path}?${new URLSearchParams({ next })}`;
}
