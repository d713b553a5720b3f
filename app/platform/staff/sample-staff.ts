import type { NewStaff } from "./staff-input.ts";

export const SAMPLE_PASSWORD = "sample-password";

/** The demo's sign-ins. There are two admins because nobody approves their own request. */
export const SAMPLE_STAFF = [
  { email: "support@example.com", name: "Sample support", role: "support" },
  { email: "admin@example.com", name: "Sample admin", role: "admin" },
  { email: "engineer@example.com", name: "Sample engineer", role: "engineer" },
  { email: "viewer@example.com", name: "Sample viewer", role: "viewer" },
  { email: "second-admin@example.com", name: "Sample second admin", role: "admin" },
] as const satisfies readonly NewStaff[];
