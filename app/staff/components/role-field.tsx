import type { ReactNode } from "react";
import { ROLE_SUMMARIES, type Role } from "#app/staff/permissions.ts";
import { RadioGroupField } from "#app/ui/fields.tsx";
import { capitalised } from "#app/values/text.ts";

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
