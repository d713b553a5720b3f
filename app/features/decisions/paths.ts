export const decisionPath = (id: string): string => `/decisions/${encodeURIComponent(id)}`;

/** The log, with these filters. */
export const decisionsPath = (filters: Record<string, string>): string =>
  `/decisions?${new URLSearchParams(Object.entries(filters).filter(([, value]) => value))}`;
