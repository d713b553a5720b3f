/** Serves the choices of every override dialog, and takes its posts, whichever page shows it. */
export const OVERRIDE_ACTIONS = "/overrides/actions";

export const overridePath = (id: string): string => `/overrides/${encodeURIComponent(id)}`;
