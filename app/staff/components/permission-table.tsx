import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { PERMISSIONS, ROLES, type Role } from "#app/staff/permissions.ts";
import { Card } from "#app/ui/card.tsx";
import { type Column, DataTable } from "#app/ui/data-table.tsx";
import { capitalised } from "#app/values/text.ts";

interface Row {
  to: string;
  roles: readonly Role[];
}

const COLUMNS: Column<Row>[] = [
  { id: "to", header: "Permission", className: "min-w-44", cell: ({ to }) => capitalised(to) },
  ...ROLES.map((role) => ({
    id: role,
    header: capitalised(role),
    cell: ({ roles }: Row) =>
      roles.includes(role) ? (
        <Check role="img" aria-label="Yes" className="size-4 text-success" />
      ) : (
        <span className="sr-only">No</span>
      ),
  })),
];

const ROWS: Row[] = Object.values(PERMISSIONS);

export function PermissionTable(): ReactNode {
  return (
    <Card
      title="What each role may do"
      description="The console and the API follow the same table. Only keys have the app role."
      flush
    >
      <DataTable
        label="Permissions"
        rows={ROWS}
        columns={COLUMNS}
        rowId={({ to }) => to}
        embedded
        keepsColumns
      />
    </Card>
  );
}
