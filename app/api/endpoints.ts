import type { Endpoint } from "./endpoint.ts";

export const ENDPOINTS: readonly Endpoint[] = [];
