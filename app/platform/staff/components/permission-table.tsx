import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { capitalised } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { PERMISSIONS, ROLES, type Role } from "../permissions.ts";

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
