import { z } from "zod";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { freeText, identifier } from "#app/platform/lib/text.ts";

export const SHORTEST_PASSWORD = 12;
export const MAX_PASSWORD_LENGTH = 128;

export const staffEmail = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .pipe(z.email("Expected an e-mail address such as name@example.com"));

export const givenPassword = z
  .string()
  .max(MAX_PASSWORD_LENGTH, `Use at most ${MAX_PASSWORD_LENGTH} characters`);

export const newPassword = givenPassword.min(
  SHORTEST_PASSWORD,
  `Use at least ${SHORTEST_PASSWORD} characters`,
);

/** Authenticator apps show a code with a space in the middle. */
export const oneTimeCode = freeText(40).overwrite((code) => code.replace(/\s/g, ""));

export const newStaffInput = z.object({
  email: staffEmail,
  name: freeText(100).optional(),
  role: z.enum(STAFF_ROLES),
});

export type NewStaff = z.output<typeof newStaffInput>;

const reason = freeText(500).optional();

export const staffTarget = z.object({ email: staffEmail, reason });

export const roleChangeInput = staffTarget.extend({ role: z.enum(STAFF_ROLES) });

export const keyTarget = z.object({ id: identifier, reason });
