import type { ReactNode } from "react";
import { capitalised } from "#app/platform/lib/text.ts";
import { RadioGroupField } from "#app/platform/ui/fields.tsx";
import { ROLE_SUMMARIES, type Role } from "../permissions.ts";

export function RoleField({
  roles,
  initial,
}: {
  roles: readonly Role[];
  initial: Role;
}): ReactNode {
  const options = roles.map((role) => ({
    value: role,
    label: capitalised(role),
    description: ROLE_SUMMARIES[role],
  }));

  return <RadioGroupField name="role" label="Role" options={options} defaultValue={initial} />;
}
