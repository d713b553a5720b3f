/** "12,500" in every locale, so that the server and the browser render the same text. */
export const formatCount = (count: number | "unlimited"): string => count.toLocaleString("en-US");
