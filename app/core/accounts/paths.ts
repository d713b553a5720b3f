/** An account's page, or one of its tabs. Ids are the product's own, and may hold any character. */
export const accountPath = (id: string, tab?: string): string =>
  `/accounts/${encodeURIComponent(id)}${tab ? `/${tab}` : ""}`;
