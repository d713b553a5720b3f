import type { MetaDescriptor } from "@remix-run/node";

/** What a route's `meta` returns: the title of the browser's tab. */
export const pageTitle = (title: string): MetaDescriptor[] => [
  { title: `${title} · Entitlement Inspector` },
];
