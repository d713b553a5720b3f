/** Serves the choices of every override dialog, and takes its posts, whichever page shows it. */
export const OVERRIDE_ACTIONS = "/overrides/actions";

export const overridePath = (id: string): string => `/overrides/${encodeURIComponent(id)}`;

export const batchPath = (batch: string, status: string): string =>
  `/overrides?${new URLSearchParams({ status, batch })}`;
