import { Form } from "@remix-run/react";
import type { ReactNode } from "react";
import { Button } from "#app/platform/ui/button.tsx";

export function DecisionLookup(): ReactNode {
  return (
    <Form action="/decisions" className="flex gap-2">
      <input
        name="id"
        required
        autoComplete="off"
        aria-label="Decision id"
        placeholder="Paste a decision id"
        className="control w-64 min-w-0"
      />
      <Button type="submit">Look up</Button>
    </Form>
  );
}
