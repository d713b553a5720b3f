import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import type { Verification } from "../verify.server.ts";

export function VerifyDialog(): ReactNode {
  return (
    <ActionDialog<Verification>
      intent="verify"
      label="Verify the trail"
      title="Verify the trail"
      description="Recomputes every hash, to find an entry that was edited, removed or moved."
      submitLabel="Verify"
      renderResult={(result) => <VerificationResult {...result} />}
    >
      <TextField
        name="head"
        label="An earlier head (optional)"
        hint="With one, this also finds a trail that was cut short or rewritten."
      />
    </ActionDialog>
  );
}

function VerificationResult({ intact, entries, head, faults }: Verification): ReactNode {
  if (!intact) {
    return (
      <Callout tone="danger" role="alert" title="The audit trail is broken">
        {faults.map(({ message }) => (
          <p key={message}>{message}</p>
        ))}
      </Callout>
    );
  }

  return (
    <>
      <Callout tone="success" role="status" title="The audit trail is intact">
        {plural(entries, "entry", "entries")} checked. Keep this head outside the database, and give
        it next time.
      </Callout>
      {head && <CodeBlock label="Head" code={head} />}
    </>
  );
}
