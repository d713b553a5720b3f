import { AUDIT_ENDPOINTS } from "./audit.ts";
import type { Endpoint } from "./endpoint.ts";

export const ENDPOINTS: readonly Endpoint[] = [...AUDIT_ENDPOINTS];
