import type { ReactNode } from "react";
import { SHORTEST_PASSWORD } from "#app/staff/staff-input.ts";
import { TextField } from "#app/ui/fields.tsx";

export function NewPasswordField(): ReactNode {
  return (
    <TextField
      name="password"
      label="New password"
      type="password"
      autoComplete="new-password"
      hint={`At least ${SHORTEST_PASSWORD} characters.`}
      minLength={SHORTEST_PASSWORD}
      required
    />
  );
}
