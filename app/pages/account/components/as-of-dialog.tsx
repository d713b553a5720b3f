import { Form } from "@remix-run/react";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "#app/platform/ui/button.tsx";
import { DateTimeField } from "#app/platform/ui/date-time-field.tsx";
import { Dialog, DialogFooter } from "#app/platform/ui/dialog.tsx";

export function AsOfDialog({ path, asOf }: { path: string; asOf: string | null }): ReactNode {
  return (
    <Dialog
      label={asOf ? "Choose another time" : "View at a past time"}
      icon={History}
      variant={asOf ? "secondary" : "ghost"}
      size="sm"
      title="View at a past time"
      description="See what this account had at that moment, and why."
    >
      {(close) => (
        <Form action={path} onSubmit={close} className="flex flex-col gap-4">
          <DateTimeField name="at" label="Time" defaultValue={asOf} required />
          <DialogFooter>
            <Button onClick={close}>Cancel</Button>
            <Button type="submit" variant="primary">
              View
            </Button>
          </DialogFooter>
        </Form>
      )}
    </Dialog>
  );
}
