/** From the least to the most. What each may do is in `app/platform/staff/permissions.ts`. */
export const STAFF_ROLES = ["viewer", "support", "engineer", "admin"] as const;
