import type { ReactNode } from "react";
import { TextField } from "#app/platform/ui/fields.tsx";
import { SHORTEST_PASSWORD } from "../staff-input.ts";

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
